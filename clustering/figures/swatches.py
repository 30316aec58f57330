"""The colours that clusters are given, and how alike any two of them look."""

from functools import cache
from typing import NamedTuple

import numpy as np

from clustering.support.arrays import Floats, Ints

# Six of Okabe and Ito's hues, then six that lie far from those and each other in OKLab under protanopia,
# deuteranopia and tritanopia. All of them show on white and on near-black.
HUES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#9175F3",
    "#DCD03A",
    "#A42E6F",
    "#6C30E4",
    "#8A5818",
    "#94B87D",
)

_LIGHTNESS = (0.5, 0.86)  # in OKLab: darker is lost on the dark theme, and lighter on white
_STEP = 0.11  # of lightness between shades, about the least that shows in a small dot
_TURN = 0.3  # radians by which a shade may leave its hue and still be taken for it
_ALIKE = 0.07  # the distance in OKLab under which two small dots are easily confused

# Ottosson, "A perceptual color space for image processing": linear RGB to cones, and their cube roots to Lab.
_CONES = np.array([[0.41222, 0.53633, 0.05145], [0.21190, 0.68070, 0.10740], [0.08830, 0.28172, 0.62998]])
_LAB = np.array([[0.21045, 0.79362, -0.00407], [1.97800, -2.42859, 0.45059], [0.02590, 0.78277, -0.80868]])

# Full colour vision, then protanopia, deuteranopia and tritanopia in linear RGB, from Machado, Oliveira and
# Fernandes, "A Physiologically-based Model for Simulation of Color Vision Deficiency".
_VISIONS = np.array(
    [
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ]
)


class Swatches(NamedTuple):
    """The hues and then their shades: swatch s is a shade of hue ``s % len(HUES)``."""

    colours: tuple[str, ...]
    alike: Floats  # for each pair, 1 if they look the same to someone, down to 0 if they do to nobody
    turn: Floats  # for each pair, 0 for the same angle on the colour wheel, up to 1 for the opposite


@cache
def swatches() -> Swatches:
    """Each hue at three lightnesses, and each of those turned a little either way."""
    lab = oklab(list(HUES))
    tint, colours = lab[:, 1] + 1j * lab[:, 2], list(HUES)
    lighter = np.where(lab[:, 0] + _STEP > _LIGHTNESS[1], -2 * _STEP, _STEP)
    darker = np.where(lab[:, 0] - _STEP < _LIGHTNESS[0], 2 * _STEP, -_STEP)
    for turn in (0, _TURN, -_TURN):
        turned = tint * np.exp(1j * turn)
        for shift in (lighter, darker, 0) if turn else (lighter, darker):
            colours += _hex(np.column_stack((lab[:, 0] + shift, turned.real, turned.imag)))
    angles = np.angle(oklab(colours)[:, 1:] @ np.array([1, 1j]))
    apart = np.abs(np.angle(np.exp(1j * (angles[:, None] - angles)))) / np.pi
    return Swatches(tuple(colours), np.exp(-((least_distances(colours) / _ALIKE) ** 2)), apart)


def nearest_swatches(colours: list[str]) -> Ints:
    """The swatch that looks most like each "#RRGGBB", or −1 for an empty text."""
    distinct = sorted(set(colours) - {""})
    gaps = np.linalg.norm(oklab(distinct)[:, None] - oklab(list(swatches().colours)), axis=2)
    nearest = dict(zip(distinct, gaps.argmin(axis=1).tolist(), strict=True))
    return np.array([nearest.get(colour, -1) for colour in colours], np.int64)


def least_distances(colours: list[str]) -> Floats:
    """For each pair of colours, their distance in OKLab to the kind of eye that finds them most alike."""
    seen = np.array([oklab(colours, vision) for vision in _VISIONS])
    return np.linalg.norm(seen[:, :, None] - seen[:, None], axis=3).min(axis=0)


def oklab(colours: list[str], vision: Floats = _VISIONS[0]) -> Floats:
    """The lightness and the two axes of tint of each "#RRGGBB"."""
    rgb = np.frombuffer(bytes.fromhex("".join(c[1:] for c in colours)), np.uint8).reshape(-1, 3) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    return np.cbrt(np.clip(linear @ vision.T, 0, 1) @ _CONES.T) @ _LAB.T


def _hex(lab: Floats) -> list[str]:
    linear = np.clip((lab @ np.linalg.inv(_LAB).T) ** 3 @ np.linalg.inv(_CONES).T, 0, 1)
    rgb = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    return ["#" + bytes(row).hex().upper() for row in (255 * rgb).round().astype(np.uint8)]
