from PIL import Image

from gearhouse.extract.model import Cell, Grid, PageReading
from gearhouse.extract.overlay import TABLE, draw_overlay


def test_tables_are_drawn_to_the_scale_of_the_image_on_a_copy() -> None:
    box = (10.0, 10.0, 60.0, 30.0)
    image = Image.new("RGB", (200, 200), "white")
    drawn = draw_overlay(image, PageReading(1, 100, 100, [Grid(1, box, [Cell(0, 0, "5", box)], "text")], []))
    assert drawn.getpixel((120, 40)) == TABLE[:3]
    assert drawn.getpixel((70, 40)) != (255, 255, 255)
    assert drawn.getpixel((150, 40)) == image.getpixel((120, 40)) == (255, 255, 255)
