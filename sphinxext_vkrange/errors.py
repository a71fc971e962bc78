"""The errors that bad input raises."""


class ExampleError(ValueError):
    """An example, a piece of code or a profile cannot be read, or a fact cannot be given."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message, line)
        self.message = message
        #: Counted from 1 in the text that was read. None if the input had no lines.
        self.line = line

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}" if self.line else self.message

    def within(self, key: object, line: int | None) -> "ExampleError":
        """The same error, as seen from the mapping that has the faulty value under `key`."""
        inner = self.message
        joined = f"{key}.{inner}" if isinstance(self, _MemberError) else f"{key}: {inner}"
        return _MemberError(joined, self.line or line)


class _MemberError(ExampleError):
    """An error whose message already starts with a member's path."""


class NoSuchValue(ExampleError):
    """A fact exists, but this example does not give it a value."""


class MemberFault(ExampleError):
    """An error that knows the path of its member, but not yet that member's line."""

    def __init__(self, message: str, path: str) -> None:
        super().__init__(message)
        self.path = path
