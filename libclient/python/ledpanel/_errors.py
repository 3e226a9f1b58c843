# SPDX-License-Identifier: MIT
"""One exception for each error of the library. Its text is the daemon's message."""

import errno


class Error(Exception):
    """`errno` is the error number from libledpanel."""

    def __init__(self, message: str, number: int = 0) -> None:
        super().__init__(message)
        self.errno = number


class NotRunning(Error):
    """There is no bus or no daemon, or one of them stopped during the call."""


class AccessDenied(Error):
    """The user is not in the group ledpanel."""


class NotFound(Error, LookupError):
    """There is no such indicator, key, page or timer."""


class NoSuchPanel(NotFound):
    """No panel has this name, or none is configured."""


class InvalidArgument(Error, ValueError):
    """An argument or an option is not valid."""


class OutOfRange(InvalidArgument):
    """A value is too large or too small."""


class DoesNotFit(Error):
    """The content is too long for the display. After a number, the panel shows dashes."""


class NotSupported(Error):
    """This panel does not support the request."""


class LimitExceeded(Error):
    """There is too much text, or too many layers, frames or notifications."""


class Offline(Error):
    """The chip cannot be reached. The change is kept, and is shown when it is online again."""


class Busy(Error):
    """Another client has grabbed the keys."""


class BadConfiguration(Error):
    """The configuration has errors, which the text lists one per line. Nothing was changed."""


def error_for(number: int, message: str) -> Error:
    kinds: dict[int, type[Error]] = {
        errno.ECONNREFUSED: NotRunning, errno.ECONNRESET: NotRunning, errno.ETIMEDOUT: NotRunning,
        errno.EACCES: AccessDenied, errno.ENOENT: NotFound, errno.ENODEV: NoSuchPanel,
        errno.EINVAL: InvalidArgument, errno.ERANGE: OutOfRange, errno.EMSGSIZE: DoesNotFit,
        errno.EOPNOTSUPP: NotSupported, errno.E2BIG: LimitExceeded, errno.EHOSTDOWN: Offline,
        errno.EBADMSG: BadConfiguration, errno.EBUSY: Busy,
    }
    return kinds.get(number, Error)(message, number)
