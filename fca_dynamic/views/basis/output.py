"""A basis written to files and shown to people."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from ... import io
from ...algorithms.paper.order import Order
from ...display import html, pictures, text
from ...display.excerpt import SHOWN, Excerpt
from ...io import frames
from ...io.files import Path
from ...live import serialization
from ...live.change import equivalence_rules
from ...model.notation import WrittenRule
from ..named_family import NamedFamily
from ..options import whole_number
from .asking import AskableBasis


class WritableBasis(AskableBasis):
    """The part of `Basis` that writes and shows it."""

    def _rules(self, group: bool, sort: bool, support: bool) -> Iterator[WrittenRule]:
        revision, basis = self._state()
        names, table, _ = revision
        rules = NamedFamily(names, basis.family, table).rules(
            group=group, sort=sort, support=support
        )
        links = equivalence_rules(revision.equivalences(self._key))
        if support and table is not None:
            counts = table.rows.supports([names.set_of(link.premise) for link in links])
            links = [link._replace(support=n) for link, n in zip(links, counts, strict=True)]
        return chain(rules, links)

    def _written(self, frmat: str, group: bool, sort: bool) -> Iterator[str]:
        return io.write_rules(self._rules(group, sort, frmat.lower() == "csv"), frmat)

    def tostring(self, frmat: str = "text", *, group: bool = False, sort: bool = False) -> str:
        """The implications, then any equivalences, as `text`, `csv`, `json` or `latex`.

        `group` joins the implications of one premise; `sort` puts the best supported first.
        """
        return "".join(self._written(frmat, group, sort))

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        group: bool = False,
        sort: bool = False,
    ) -> None:
        """The same, streamed to a file, by default in the format of its suffix."""
        frmat = frmat or io.rule_format_for(filename)
        if frmat == "fcad":
            self.save(filename)
        else:
            io.write_text(filename, self._written(frmat, group, sort), encoding)

    def save(self, path: Path) -> None:
        """Store it, table-free, as `.fcad`. `Context.save` stores bases with their table."""
        serialization.save(self._state()[0].alone(self._key), path)

    def todataframe(self) -> Any:
        """A pandas roles of `premise`, `conclusion` and, with a table, `support`.

        Equivalences follow the implications, in both directions.
        """
        return frames.write_rules(
            self._rules(False, False, True), self._named_family().table is not None
        )

    def graphviz(
        self,
        conclusion: str | None = None,
        *,
        limit: int = SHOWN,
        filename: str | None = None,
        directory: str | None = None,
        render: bool = False,
        view: bool = False,
        **kwargs: Any,
    ) -> Any:
        """The order among the properties, and the `limit` best-supported rules for `conclusion`.

        Returns a `graphviz.Digraph`; the other arguments are those of `lattice.graphviz`.
        """
        (names, table, _), basis = self._state()
        rules = Excerpt([], 0)
        if conclusion is not None:
            d = names.position(conclusion)
            sector = basis.family.redirect({d: d}) | basis.roles.equivalence_implications.redirect(
                {d: d}
            )
            rules = NamedFamily(names, sector, table).excerpt(whole_number("limit", limit))
        order = basis.roles.order or Order.of(len(names), basis.close)
        dot = pictures.order_diagram(
            order, names, conclusion, rules, filename=filename, directory=directory, **kwargs
        )
        if render or view:
            dot.render(view=view)
        return dot

    def _headline(self) -> str:
        (names, table, _), (roles, family, restriction, _, _) = self._state()
        targets = None if restriction.targets is None else names.of(restriction.targets)
        return text.basis_headline(
            len(family), roles.kind, roles.system, table is not None, targets, *restriction[1:]
        )

    def _excerpts(self) -> list[tuple[str, Excerpt]]:
        equivalences = Excerpt([], 0).after(equivalence_rules(self.equivalences), SHOWN)
        return [("", self._named_family().excerpt()), ("equivalences", equivalences)]

    def __repr__(self) -> str:
        return f"<Basis: {self._headline()}>"

    def __str__(self) -> str:
        lines = (line for _, excerpt in self._excerpts() for line in text.excerpt(excerpt))
        return "\n".join([self._headline(), *lines])

    def _repr_html_(self) -> str:
        return html.panel(self._headline(), self._excerpts())
