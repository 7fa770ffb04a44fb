"""The instance folder, and the configuration that it and the environment hold."""

import json
import os
import re
import tomllib
from dataclasses import dataclass, fields
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any

from babel.numbers import is_currency
from flask import current_app
from platformdirs import user_data_path
from sqlalchemy import make_url

from cpq.errors import CpqError, did_you_mean, quoted
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES

_CHECKOUT = Path(__file__).parents[2]
_CONFIG = "config.toml"
_MINUTES_A_YEAR = 365 * 24 * 60
_EXPECTED = {bool: "true or false", int: "a whole number, 0 or more", str: "text"}


class SetupError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("setup", message)


@dataclass(frozen=True, kw_only=True)
class Instance:
    """Every field but `folder` is a key of config.toml and, as CPQ_<KEY>, a variable."""

    folder: Path
    database_url: str = ""
    secret_key: str = ""
    public_url: str = ""
    trusted_proxies: int = 0
    public_calculations_per_minute: int = 1200
    public_quotes_per_minute: int = 20
    share_rate_limits: bool = False
    failed_sign_ins_per_5_minutes: int = 10
    model_cache_megabytes: int = 64
    price_token_minutes: int = 30
    history_days: int = 90
    webhook_allowed_networks: str = ""
    formula_decimal_places: int = 2
    formula_currency: str = "USD"
    formula_allow_negative: bool = False

    def __post_init__(self) -> None:
        if self.public_url and not re.fullmatch(r"https?://[^/\s?#]+/?", self.public_url):
            raise SetupError("public_url must look like https://prices.example.com, with no path.")
        if not 1 <= self.price_token_minutes <= _MINUTES_A_YEAR:
            raise SetupError(f"price_token_minutes must be from 1 to {_MINUTES_A_YEAR:,}.")
        if self.formula_decimal_places > MAX_DECIMAL_PLACES:
            raise SetupError(f"formula_decimal_places may be {MAX_DECIMAL_PLACES} at most.")
        if not is_currency(self.formula_currency.upper()):
            raise SetupError("formula_currency must be a currency code such as USD or EUR.")
        try:
            _ = self.webhook_networks
        except ValueError as error:
            raise SetupError(f"webhook_allowed_networks: {error}.") from None

    @classmethod
    def from_environment(cls) -> "Instance":
        folder = _folder()
        given = _read_config(folder / _CONFIG)
        for name, default in DEFAULTS.items():
            variable = f"CPQ_{name.upper()}"
            if text := os.environ.get(variable):
                given[name] = _checked(variable, _typed_like(default, text), default)
        return cls(folder=folder, **given)

    @property
    def config_file(self) -> Path:
        return self.folder / _CONFIG

    def portable_config(self) -> dict[str, object]:
        """Return the file's settings less the database, which a restored copy must not use."""
        config = _read_config(self.config_file)
        return {name: value for name, value in config.items() if name != "database_url"}

    def write_config(self, config: dict[str, object]) -> None:
        """Write config.toml, unless there is one already."""
        known = [(name, value) for name, value in config.items() if name in DEFAULTS]
        lines = [f"{name} = {json.dumps(value, ensure_ascii=False)}\n" for name, value in known]
        self.config_file.touch(mode=0o600, exist_ok=False)
        self.config_file.write_text("".join(lines), "utf-8")

    @property
    def webhook_networks(self) -> list[IPv4Network | IPv6Network]:
        names = self.webhook_allowed_networks.replace(",", " ").split()
        return [ip_network(name, strict=False) for name in names]

    @property
    def database(self) -> str:
        if not self.database_url:
            return f"sqlite:///{self.folder / 'cpq.sqlite3'}"
        scheme, separator, rest = self.database_url.partition("://")
        is_postgres = scheme in ("postgres", "postgresql")
        return f"postgresql+psycopg{separator}{rest}" if is_postgres else self.database_url

    @property
    def where(self) -> str:
        """The database as a message names it, with no password."""
        url = make_url(self.database)
        return f"the database {url.database or url.username}"


DEFAULTS = {field.name: field.default for field in fields(Instance) if field.name != "folder"}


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


def _read_config(path: Path) -> dict[str, Any]:
    try:
        config = tomllib.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    except (OSError, ValueError) as error:
        raise SetupError(f"Cannot read {path}: {error}") from None
    for name in config.keys() - DEFAULTS.keys():
        raise SetupError(f"{path} has an unknown key {quoted(name)}.{did_you_mean(name, DEFAULTS)}")
    return {name: _checked(f"{name} in {path}", v, DEFAULTS[name]) for name, v in config.items()}


def _typed_like(default: object, text: str) -> object:
    if isinstance(default, bool):
        return {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    return int(text) if isinstance(default, int) and text.isdecimal() else text


def _checked(name: str, value: object, default: object) -> object:
    if type(value) is not type(default) or (isinstance(value, int) and value < 0):
        raise SetupError(f"{name} must be {_EXPECTED[type(default)]}, not {quoted(value)}.")
    return value


def current_instance() -> Instance:
    instance: Instance = current_app.extensions["cpq.instance"]
    return instance
