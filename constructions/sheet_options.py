"""The [sheet] table that cam and gear designs share."""

from typing import TYPE_CHECKING, Literal

from constructions.validation import Table, Text
from geomkit.language import Lang

if TYPE_CHECKING:
    from geomkit.sheet import TitleBlock


class SheetOptions(Table):
    frame: Literal["eskd", "plain"] = "eskd"
    paper: Literal["A4", "A3", "A2", "A1"] | None = None
    lang: Lang = "en"
    designation: Text = ""
    material: Text = ""
    organisation: Text = ""
    designed_by: Text = ""
    checked_by: Text = ""

    def title_block(self, title: str) -> "TitleBlock":
        from geomkit.sheet import TitleBlock

        return TitleBlock(
            title,
            designation=self.designation,
            material=self.material,
            organisation=self.organisation,
            author=self.designed_by,
            checker=self.checked_by,
        )
