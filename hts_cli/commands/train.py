from pathlib import Path

import click

from hts_cli.commands.shared import PATH, Common, common_options, round_of, round_option


@click.command("train")
@click.argument("work", type=PATH)
@click.option("--stage", required=True, type=click.Choice(["align", "mono", "full", "tied", "untied", "gv"]))
@round_option
@common_options
def command(common: Common, work: Path, stage: str, number: int | None) -> None:
    """Run one training stage.

    The order is align, mono, full, (cluster), tied, untied, (cluster), tied, gv.
    """
    common.run(work, f"tied{round_of(work, number)}" if stage == "tied" else stage)
