"""The bound on the work that one program may take."""

#: A unit is about the work of reading one name.
_FOR_ANY_PROGRAM, _FOR_EACH_BYTE = 80_000, 3
#: What is then left for reading each function once.
_TO_FINISH, _TO_FINISH_EACH_BYTE = 15_000, 3


class Exhausted(Exception):
    """Not even reading each function once fits in what is left."""


class Budget:
    def __init__(self, size: int) -> None:
        self.spent = 0
        self._enough = _FOR_ANY_PROGRAM + _FOR_EACH_BYTE * size
        self._most = self._enough + _TO_FINISH + _TO_FINISH_EACH_BYTE * size

    def spend(self, cost: int = 1) -> None:
        self.spent += cost
        if self.spent > self._most:
            raise Exhausted

    @property
    def is_low(self) -> bool:
        """From here on no call is followed, and no loop is run round by round."""
        return self.spent > self._enough
