"""The reference, from ``__all__``; and links to it from every mention of a public name."""

from __future__ import annotations

import inspect
import re
from importlib import import_module
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

from sage_nac.runtime.sage_access import require_sage


def _entry(name: str, thing: Any) -> str:
    if not inspect.isclass(thing):
        return f".. auto{'function' if callable(thing) else 'data'}:: {name}\n"
    own = [vars(base) for base in thing.__mro__ if base.__module__.startswith("sage_nac")]
    members = sorted({key for names in own for key in names if not key.startswith("_")})
    # A class that users do not call has no INPUT, and its arguments are internal.
    signature = "" if "INPUT:" in (thing.__doc__ or "") else "()"
    options = f"   :members: {', '.join(members)}\n   :inherited-members:\n" if members else ""
    return f".. autoclass:: {name}{signature}\n{options}"


class PublicNames(SphinxDirective):
    """``.. public-names:: module``, perhaps with ``:only: classes`` or ``:only: functions``."""

    required_arguments = 1
    option_spec: ClassVar = {"only": lambda text: directives.choice(text, ("classes", "functions"))}

    def run(self) -> list[nodes.Node]:
        require_sage("the manual")
        module = import_module(self.arguments[0])
        only = self.options.get("only")
        entries = [f".. currentmodule:: {module.__name__}\n"]
        for name in sorted(module.__all__, key=str.lower):
            thing = getattr(module, name)
            kind = "classes" if inspect.isclass(thing) else "functions"
            if not inspect.ismodule(thing) and only in (None, kind):
                entries.append(_entry(name, thing))
        self.env.note_dependency(module.__file__)
        return self.parse_text_to_nodes("\n".join(entries))


def _link(app: Any, page: str, name: str, content: nodes.Node) -> nodes.Node | None:
    """Return a link to the one entry whose name ends so."""
    objects = app.env.get_domain("py").objects
    found = [
        entry
        for full, entry in objects.items()
        if full.endswith(f".{name}") and not entry.aliased and entry.objtype != "attribute"
    ]
    if len(found) != 1:
        return None
    return make_refnode(app.builder, page, found[0].docname, found[0].node_id, content)


def _missing(app: Any, _: Any, node: addnodes.pending_xref, content: nodes.Node) -> Any:
    if node.get("refdomain") != "py":
        return None
    return _link(app, node["refdoc"], node["reftarget"], content)


def _link_mentions(app: Any, tree: nodes.document, page: str) -> None:
    if page.startswith("reference/api/"):
        return
    for literal in list(tree.findall(nodes.literal)):
        match = re.fullmatch(r"(?:\w+\.)*(\w+)(\(.*\))?", literal.astext())
        # A bare word in lower case is more often an option or a command.
        if not match or not (match[2] or re.search("[A-Z]", match[1])):
            continue
        if not isinstance(literal.parent, (nodes.reference, nodes.title)) and (
            link := _link(app, page, match[1], literal.deepcopy())
        ):
            literal.replace_self(link)


def setup(app: Any) -> None:
    app.add_directive("public-names", PublicNames)
    app.connect("missing-reference", _missing)
    app.connect("doctree-resolved", _link_mentions)
