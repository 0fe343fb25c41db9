"""Other people's solvers, each behind the same small interface. Nothing else imports them."""

import pkgutil

from farkas.engines.interface import Engine

ENGINES = {"highs": "farkas.engines.highs.engine:Highs", "scip": "farkas.engines.scip.engine:Scip"}


def engine_named(name: str) -> type[Engine]:
    """An engine's library is loaded only when it is wanted."""
    engine: type[Engine] = pkgutil.resolve_name(ENGINES[name])
    return engine
