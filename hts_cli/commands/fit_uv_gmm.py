from pathlib import Path

import click

from hts_cli.commands.shared import PATH, Common, common_options


@click.command("fit-uv-gmm")
@click.argument("work", type=PATH)
@common_options
def command(common: Common, work: Path) -> None:
    """Fit the unvoiced-share GMMs and store them in the voice."""
    common.run(work, "fit-uv-gmm", "voice")
