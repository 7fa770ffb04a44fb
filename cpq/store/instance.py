"""The instance folder, and the configuration that it and the environment hold."""

import os
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from cpq.errors import CpqError, did_you_mean, quoted

_CHECKOUT = Path(__file__).parents[2]


class SetupError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("setup", message)


@dataclass(frozen=True, kw_only=True)
class Instance:
    """Every field but `folder` is a key of config.toml and, as CPQ_<KEY>, a variable."""

    folder: Path
    database_url: str = ""
    secret_key: str = ""
    trusted_proxies: int = 0
    public_calculations_per_minute: int = 1200
    failed_sign_ins_per_5_minutes: int = 10
    model_cache_megabytes: int = 64

    @classmethod
    def from_environment(cls) -> "Instance":
        folder = _folder()
        defaults = {f.name: f.default for f in fields(cls) if f.name != "folder"}
        given = _read_config(folder / "config.toml", defaults)
        for name, default in defaults.items():
            variable = f"CPQ_{name.upper()}"
            if text := os.environ.get(variable):
                is_count = isinstance(default, int) and text.isdecimal()
                given[name] = _checked(variable, int(text) if is_count else text, default)
        return cls(folder=folder, **given)

    @property
    def database(self) -> str:
        if not self.database_url:
            return f"sqlite:///{self.folder / 'cpq.sqlite3'}"
        scheme, separator, rest = self.database_url.partition("://")
        is_postgres = scheme in ("postgres", "postgresql")
        return f"postgresql+psycopg{separator}{rest}" if is_postgres else self.database_url


def _folder() -> Path:
    if named := os.environ.get("CPQ_INSTANCE"):
        folder = Path(named).expanduser().resolve()
    elif (_CHECKOUT / "pyproject.toml").is_file() and (_CHECKOUT / "instance").is_dir():
        folder = _CHECKOUT / "instance"
    else:
        folder = user_data_path("cpq", appauthor=False)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SetupError(f"Cannot use {folder} as the instance folder: {error.strerror}.") from None
    return folder


def _read_config(path: Path, defaults: dict[str, Any]) -> dict[str, Any]:
    try:
        config = tomllib.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    except (OSError, ValueError) as error:
        raise SetupError(f"Cannot read {path}: {error}") from None
    for name in config.keys() - defaults.keys():
        raise SetupError(f"{path} has an unknown key {quoted(name)}.{did_you_mean(name, defaults)}")
    return {name: _checked(f"{name} in {path}", v, defaults[name]) for name, v in config.items()}


def _checked(name: str, value: object, default: object) -> object:
    if type(value) is not type(default) or (isinstance(value, int) and value < 0):
        expected = "a whole number, 0 or more" if isinstance(default, int) else "text"
        raise SetupError(f"{name} must be {expected}, not {quoted(value)}.")
    return value
