"""Examples for the rules that are added from rows."""

from .structure import COLOR, Role


def example(
    role: Role, members: str = "", image: str = "", is_resolve_target: bool = False, more: str = ""
) -> str:
    """One attachment with these members, on an image with those. `more` is for the rendering."""
    of = f"format: {'R8_UNORM' if role is COLOR else 'D24_UNORM_S8_UINT'}"
    described = "{" + ", ".join(filter(None, (of, image))) + "}"
    if is_resolve_target:
        images = f"images:\n  many: {{{of}, samples: 4}}\n  one: {described}"
        members = "image: many, resolve: {" + ", ".join(filter(None, ("image: one", members))) + "}"
    else:
        images = f"image: {described}"
    attachment = f"[{{{members}}}]" if role is COLOR else f"{{{members}}}"
    lines = (images, "rendering:", more and f"  {more}", f"  {role.member}: {attachment}")
    return "\n".join(filter(None, lines))
