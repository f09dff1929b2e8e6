"""A page as something to look at, whether it comes from a PDF or from an image file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from PIL.Image import Image

_IMAGE_OBJECT = 3  # FPDF_PAGEOBJ_IMAGE
_LEAST_SCANNED = 0.5  # of a page; smaller images are illustrations


class Picture(Protocol):
    @property
    def size(self) -> tuple[float, float]:
        """Width and height in points, as displayed."""

    @property
    def native_scale(self) -> float | None:
        """Pixels a point at which the page was scanned, if it was."""

    def render(self, scale: float) -> Image: ...


class PdfPicture:
    def __init__(self, page: Any) -> None:
        self._page = page
        self.size: tuple[float, float] = page.get_size()

    @property
    def native_scale(self) -> float | None:
        placed = self._images()
        if sum(area for area, _ in placed) < _LEAST_SCANNED * self.size[0] * self.size[1]:
            return None
        area, pixels = max(placed)
        return float((pixels / area) ** 0.5)

    def _images(self) -> list[tuple[float, int]]:
        """The area in points and the pixel count of each image."""
        placed = []
        for image in self._page.get_objects(filter=[_IMAGE_OBJECT]):
            area, holder = 1.0, image
            while holder is not None:
                a, b, c, d, _, _ = holder.get_matrix().get()
                area *= abs(a * d - b * c)
                holder = holder.container
            width, height = image.get_px_size()
            placed.append((area, width * height))
        return placed

    def render(self, scale: float) -> Image:
        # PDFium rounds sizes up, and one pixel too many would blur a scan drawn at its own resolution.
        image: Image = self._page.render(scale=scale * (1 - 1e-6), rev_byteorder=True).to_pil().convert("RGB")
        return image
