"""`farkas warm`."""

import click


@click.command()
def warm() -> None:
    """Compile the kernels now, rather than when a worker first starts."""
    from farkas.solving.warmup import warm_up  # only here, so that `farkas --help` loads no compiler

    warm_up(lambda name: click.echo(f"Preparing {name}", err=True))
