"""One image and what is done with it."""

from dataclasses import dataclass

from .image import Image
from .memory import LayoutQuery
from .ranges import Clear, Selection
from .sparse import Sparse

Operation = Selection | Clear | LayoutQuery | Sparse


@dataclass(frozen=True, slots=True, eq=False)
class Example:
    image: Image
    #: The operation's key, such as "view", or "image" if there is none.
    kind: str
    operation: Operation | None
    #: Structures in a pNext chain that the example format has no members for.
    unread_structures: tuple[str, ...] = ()

    @property
    def selections(self) -> tuple[Selection, ...]:
        if isinstance(self.operation, Clear):
            return self.operation.selections
        return (self.operation,) if isinstance(self.operation, Selection) else ()
