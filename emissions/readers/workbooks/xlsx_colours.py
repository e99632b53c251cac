"""The colours of fonts and fills in xlsx, given directly, by the theme or by the palette."""

from colorsys import hls_to_rgb, rgb_to_hls
from xml.etree.ElementTree import Element

from .colours import BLACK, NAMED, WHITE, Colour, Colours, from_hex

_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")
_WINDOW_TEXT, _WINDOW = 64, 65


class Palette:
    def __init__(self, styles: Element, theme: Element) -> None:
        self._fonts, self._fills = (
            dict(enumerate(styles.iterfind(path))) for path in ("{*}fonts/{*}font", "{*}fills/{*}fill")
        )
        own = styles.iterfind("{*}colors/{*}indexedColors/{*}rgbColor")
        self._indexed: dict[int, Colour | None] = dict(enumerate([*NAMED.values()] * 2))
        self._indexed |= {index: from_hex(one.get("rgb", "")) for index, one in enumerate(own)}
        self._indexed |= {_WINDOW_TEXT: BLACK, _WINDOW: WHITE}
        self._themed: dict[int, Colour | None] = {0: WHITE, 1: BLACK}
        for index, name in enumerate(_THEME_ORDER):
            for one in theme.iterfind(f"{{*}}themeElements/{{*}}clrScheme/{{*}}{name}/*"):
                self._themed[index] = from_hex(one.get("lastClr", one.get("val", ""))) or self._themed.get(index)

    def of_cell(self, xf: Element) -> Colours:
        font, fill = self._fonts.get(int(xf.get("fontId", 0))), self._fills.get(int(xf.get("fillId", 0)))
        ink = BLACK if font is None else self._colour(font.find("{*}color")) or BLACK
        if fill is None or not len(fill):
            return Colours(ink)
        if (pattern := fill.find("{*}patternFill")) is None:  # a gradient
            return Colours(ink, None)
        if (kind := pattern.get("patternType", "none")) == "solid":
            return Colours(ink, self._colour(pattern.find("{*}fgColor")))
        return Colours(ink, WHITE if kind == "none" else None)

    def of_rule(self, dxf: Element) -> Colours:
        """Here a solid fill has the background's colour, not the pattern's."""
        return Colours(
            self._colour(dxf.find("{*}font/{*}color")), self._colour(dxf.find("{*}fill/{*}patternFill/{*}bgColor"))
        )

    def _colour(self, element: Element | None) -> Colour | None:
        if element is None:
            return None
        if "theme" in element.attrib:
            colour = self._themed.get(int(element.attrib["theme"]))
        elif "indexed" in element.attrib:
            index = int(element.attrib["indexed"])
            colour = self._indexed.get(index) or _standard(index)
        else:
            colour = from_hex(element.get("rgb", ""))
        return _tinted(colour, float(element.get("tint", 0))) if colour else None


def _standard(index: int) -> Colour | None:
    from xlrd.formatting import excel_default_palette_b8  # slow to import, and few workbooks need it

    return dict(enumerate(excel_default_palette_b8, 8)).get(index)


def _tinted(colour: Colour, tint: float) -> Colour:
    """ECMA-376, part 1, 18.8.19."""
    hue, lightness, saturation = rgb_to_hls(*(channel / 255 for channel in colour))
    lightness += tint * (lightness if tint < 0 else 1 - lightness)
    red, green, blue = (round(channel * 255) for channel in hls_to_rgb(hue, lightness, saturation))
    return red, green, blue
