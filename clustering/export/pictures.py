"""A scene as PNG and SVG, without a browser. Both draw the same `_Sheet`."""

from collections.abc import Iterator
from functools import cache
from typing import BinaryIO, NamedTuple

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from clustering.export.markup import xml_text
from clustering.figures.palette import SCALE
from clustering.figures.scene import Scene
from clustering.figures.theme import INK

_SHARPNESS = 2  # pixels of a PNG to one of the scene
_SMOOTHING = 2  # Pillow's shapes have jagged edges, so they are drawn larger and then shrunk
_RIM = "#D5D7DB"
_FOOTER = 24
_FAMILIES = "Helvetica, Arial, sans-serif"
# Pillow looks these up among the system's fonts. The later ones cover more scripts.
_FONTS = (
    "Arial.ttf",
    "arial.ttf",
    "LiberationSans-Regular.ttf",
    "DejaVuSans.ttf",
    "NotoSans-Regular.ttf",
    "Arial Unicode.ttf",
    "NotoSansCJK-Regular.ttc",
    "msyh.ttc",
    "malgun.ttf",
)

_Font = ImageFont.FreeTypeFont | ImageFont.ImageFont


class _Text(NamedTuple):
    x: float
    y: float
    text: str
    size: int = 11
    rim: str | None = None  # the colour of its plate's edge, if it has a plate


class _Dot(NamedTuple):
    x: float
    y: float
    radius: float
    colour: str
    opacity: float = 1.0
    name: str = ""


class _Sheet(NamedTuple):
    """A scene in pixels, with y running downwards, cropped to what it shows."""

    width: int
    height: int
    lines: list[tuple[str, float, list[list[float]]]]  # colour, opacity, and x1, y1, x2, y2 of each line
    dots: list[_Dot]
    texts: list[_Text]


def svg_markup(scene: Scene) -> str:
    """An <svg> element, for a file or a page. Text stays text, and each node has its name as a tooltip."""
    sheet = _sheet(scene)
    size = f'width="{sheet.width}" height="{sheet.height}"'

    def parts() -> Iterator[str]:
        yield (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {sheet.width} {sheet.height}" '
            f'font-family="{_FAMILIES}" text-anchor="middle"><rect {size} fill="#fff"/>'
        )
        for colour, opacity, lines in sheet.lines:
            yield f'<g stroke="{colour}" stroke-opacity="{opacity:.2f}">'
            yield "".join('<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}"/>'.format(*line) for line in lines) + "</g>"
        for x, y, radius, colour, opacity, name in sheet.dots:
            faded = f' opacity="{opacity:.2f}"' if opacity < 1 else ""
            yield (
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{colour}"{faded}>'
                f"<title>{xml_text(name)}</title></circle>"
            )
        for label in sheet.texts:
            place = f'x="{label.x:.1f}" y="{label.y + 0.35 * label.size:.1f}" font-size="{label.size}"'
            if label.rim:
                left, top, right, bottom = _plate(label)
                yield (
                    f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
                    f'height="{bottom - top:.1f}" rx="3" fill="#fff" fill-opacity="0.88" '
                    f'stroke="{label.rim}"/>'
                )
            halo = "" if label.rim else ' stroke="#fff" stroke-width="2" paint-order="stroke"'
            yield f'<text {place} fill="{INK}"{halo}>{xml_text(label.text)}</text>'
        yield "</svg>\n"

    return "\n".join(parts())


def write_svg(scene: Scene, file: BinaryIO) -> None:
    file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{svg_markup(scene)}'.encode())


def png_image(scene: Scene) -> Image.Image:
    """The scene on white, at twice its size in pixels."""
    sheet, zoom = _sheet(scene), _SHARPNESS * _SMOOTHING
    image = Image.new("RGB", (sheet.width * zoom, sheet.height * zoom), "white")
    pen = ImageDraw.Draw(image, "RGBA")
    for colour, opacity, lines in sheet.lines:
        ink = _ink(colour, opacity)
        for line in lines:
            pen.line([zoom * value for value in line], ink, zoom)
    for x, y, radius, colour, opacity, _ in sheet.dots:
        box = (x - radius, y - radius, x + radius, y + radius)
        pen.ellipse([zoom * value for value in box], _ink(colour, opacity))
    for label in sheet.texts:
        if label.rim:
            corners = [zoom * value for value in _plate(label)]
            pen.rounded_rectangle(corners, 3 * zoom, _ink("#fff", 0.88), label.rim, zoom)
        font, halo = _font_for(label.text, label.size * zoom), 0 if label.rim else zoom
        place = (zoom * label.x, zoom * label.y)
        pen.text(place, label.text, INK, font, "mm", stroke_width=halo, stroke_fill="white")
    return image.reduce(_SMOOTHING)


def write_png(scene: Scene, file: BinaryIO) -> None:
    png_image(scene).save(file, "PNG", dpi=(96 * _SHARPNESS,) * 2)


def _sheet(scene: Scene) -> _Sheet:
    left, right, bottom, top = scene.bounds
    width, scale = scene.size[0], scene.scale
    height = round(scale * (top - bottom))

    def pixels(points: np.ndarray) -> np.ndarray:
        return (points - [(left + right) / 2, top]) * [scale, -scale] + [width / 2, 0]

    points = pixels(scene.points)
    opacity = scene.edge_opacity(0), scene.edge_opacity(1)
    ends = points[scene.edges].reshape(-1, 4)
    lines = [
        (scene.palette[shade], opacity[shade > 0], ends[scene.edge_shades == shade].tolist())
        for shade in np.unique(scene.edge_shades).tolist()
    ]
    colours = [scene.palette[shade] for shade in scene.shades.tolist()]
    columns = (*points.T.tolist(), (scene.diameters / 2).tolist(), colours, scene.opacities.tolist())
    dots = [_Dot(*dot) for dot in zip(*columns, scene.names, strict=True)]
    texts = []
    for caption in scene.captions:
        x, y = pixels(np.array([caption.x, caption.y])).tolist()
        title, rim = caption.text.partition("\n")[0], caption.rim or (_RIM if caption.plate else None)
        label = _Text(x, y - caption.lift, title, caption.font_size, rim)
        box = _plate(label)
        texts.append(label._replace(x=x + max(0, 1 - box[0]) - max(0, box[2] + 1 - width)))
    if scene.values is not None:
        middle, y = width / 2, height + _FOOTER / 2
        dots += [
            _Dot(middle + 14 * (step + 0.5) - 7 * len(SCALE), y, 6, ink) for step, ink in enumerate(SCALE)
        ]
        texts += [_Text(middle - 105, y, "Confidence 0%"), _Text(middle + 80, y, "100%")]
        height += _FOOTER
    if scene.note:
        texts.append(_Text(width / 2, height + _FOOTER / 2, scene.note))
        height += _FOOTER
    return _Sheet(width, max(height, 1), lines, dots, texts)


def _plate(label: _Text) -> tuple[float, float, float, float]:
    """The box around a text: left, top, right, bottom."""
    large = 4 * label.size  # small sizes are measured in whole pixels a letter
    across, down = _font_for(label.text, large).getlength(label.text) / 8 + 5, 0.8 * label.size
    return label.x - across, label.y - down, label.x + across, label.y + down


def _ink(colour: str, opacity: float) -> tuple[int, ...]:
    return (*ImageColor.getrgb(colour), round(255 * opacity))


@cache
def _fonts(size: int) -> list[_Font]:
    fonts: list[_Font] = []
    for name in _FONTS:
        try:
            fonts.append(ImageFont.truetype(name, size))
        except OSError:
            continue
    return [*fonts, ImageFont.load_default(size)]


def _font_for(text: str, size: int) -> _Font:
    """The first font that lacks the fewest of the letters. A missing one is drawn as U+FFFF would be."""

    def missing(font: _Font) -> int:
        blank = bytes(font.getmask("\uffff"))
        return sum(bytes(font.getmask(letter)) == blank for letter in set(text) if not letter.isascii())

    return _fonts(size)[0] if text.isascii() else min(_fonts(size), key=missing)
