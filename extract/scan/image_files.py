"""PNG, JPEG and TIFF files as pages with a size in points."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageOps

from ..errors import UnreadableFileError

MAX_PIXELS = 150_000_000
_A4_HEIGHT = 842.0
_ORIENTATION_TAG = 0x0112
_PLACEHOLDER_DPI = 97  # 72 and 96 are what programs write when they do not know
_LONGEST_PAGE = 50  # inches: a resolution that makes the page longer is not believed


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of large images and odd tags; the limit here is our own
            with Image.open(path, formats=("PNG", "JPEG", "TIFF")) as image:
                yield image
    except Image.DecompressionBombError:
        raise UnreadableFileError(f"{path.name}: the image is over the limit of {MAX_PIXELS:,} pixels.") from None
    except (OSError, SyntaxError, ValueError, EOFError, TypeError) as error:
        raise UnreadableFileError(f"{path.name}: the image is truncated or damaged ({error}).") from None


def count_pages(path: Path) -> int:
    """Checks sizes and completeness without decoding more than it must."""
    with _opened(path) as image:
        # The further frames of a PNG or JPEG are animation and thumbnails.
        pages: int = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        for index in range(pages):
            image.seek(index)
            if image.width * image.height > MAX_PIXELS:
                raise UnreadableFileError(
                    f"{path.name}, page {index + 1}: {image.width:,} × {image.height:,} pixels "
                    f"is over the limit of {MAX_PIXELS:,}."
                )
        if image.format == "PNG":
            image.verify()
        else:
            image.draft("L", (64, 64))
            image.load()
    return pages


class ImagePage:
    """One frame, turned as a viewer shows it."""

    def __init__(self, path: Path, number: int) -> None:
        with _opened(path) as image:
            image.seek(number - 1)
            x_dpi, y_dpi = (float(dpi) for dpi in image.info.get("dpi", (0, 0)))
            if image.getexif().get(_ORIENTATION_TAG, 1) > 4:
                x_dpi, y_dpi = y_dpi, x_dpi
            self._image = _on_white(ImageOps.exif_transpose(image))
        if not (
            x_dpi > _PLACEHOLDER_DPI and y_dpi > _PLACEHOLDER_DPI and max(self._image.size) / x_dpi < _LONGEST_PAGE
        ):
            x_dpi = y_dpi = 72 * max(1.0, max(self._image.size) / _A4_HEIGHT)
        self.size = (self._image.width * 72 / x_dpi, self._image.height * 72 / y_dpi)
        self.native_scale: float | None = x_dpi / 72

    def render(self, scale: float) -> Image.Image:
        width, height = (max(1, round(side * scale)) for side in self.size)
        return self._image.resize((width, height), Image.Resampling.LANCZOS).convert("RGB")


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which `convert` would clip
        return image.convert("I").point(lambda level: level * (1 / 257)).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")
