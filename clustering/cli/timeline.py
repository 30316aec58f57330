"""The subcommand timeline."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from clustering.cli.console import Console, write_data
from clustering.cli.request import GraphParser, console_for, load
from clustering.export import csv_bytes
from clustering.export.formats import TABLE_FORMATS, format_of, write_tables
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.support.paths import atomically
from clustering.support.wording import counted
from clustering.temporal import Timeline
from clustering.temporal import timeline as follow
from clustering.temporal.run import MEMORY, STEP, WINDOW
from clustering.temporal.story import TABLES
from clustering.workspace import Workspace, save_workspace
from clustering.workspace.storage import EXTENSION

_FORMATS = (*TABLE_FORMATS, "html", EXTENSION)
_MOST_EVENTS = 20  # that are told on the terminal


def timeline(words: Sequence[str]) -> None:
    parser = _parser()
    arguments = parser.read(words)
    wanted = [arguments.only] if arguments.only else list(TABLES)
    files = {name: tables for target in arguments.output for name, tables in _files(target, wanted).items()}

    with console_for(parser, arguments) as console:
        work = load(arguments, list(files), console)
        story = _followed(work, arguments, console)
        tables = story.tables()
        if not files:
            write_data(csv_bytes(tables[wanted[0]], bom=False, verbatim=arguments.verbatim))
        for target, names in files.items():
            kind = format_of(target, _FORMATS)
            if kind == EXTENSION:
                save_workspace(work, target)
            elif kind == "html":
                _write_report(work, story, target, console)
            else:
                with atomically(target, work.graph.origin) as file:
                    write_tables(
                        {name.title(): tables[name] for name in names}, kind, file, arguments.verbatim
                    )
            console.tell(f"Wrote {target}.")


def _parser() -> GraphParser:
    about = (
        "Cluster each window of time, and follow the clusters as they form, merge, split and end. Of a "
        "workspace, the saved timeline is taken, unless you ask for another."
    )
    parser = GraphParser("timeline", "FILE [--window W] [-o OUT] [flags]", about, METHOD_NAMES, get_method)
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help="A file to write. OUT.xlsx gets all four tables. OUT.csv or OUT.parquet gets the members, with "
        "the others beside it, as in OUT-events.csv. OUT.html is a report, and OUT.atlas a workspace. Give "
        "the flag again for more. Default: the members as CSV on standard output.",
    )
    parser.add_argument("--only", choices=TABLES, help="Write this table alone.")
    parser.add_argument(
        "--verbatim",
        action="store_true",
        help="In CSV, put no apostrophe before text that a spreadsheet would run as a formula.",
    )
    parser.add_settings("timing", "windows of time", (WINDOW, STEP, MEMORY))
    return parser


def _files(target: str, tables: list[str]) -> dict[str, list[str]]:
    """The files that a target stands for, each with its tables."""
    if format_of(target, _FORMATS) not in ("csv", "parquet"):
        return {target: tables}
    path = Path(target)
    return {target: tables[:1]} | {str(path.with_stem(f"{path.stem}-{name}")): [name] for name in tables[1:]}


def _followed(work: Workspace, arguments: argparse.Namespace, console: Console) -> Timeline:
    """The workspace's timeline, after making a new one if that is called for."""
    if work.timeline is None or arguments.method or arguments.parameters or arguments.timing:
        order = work.timeline.settings["date_order"] if work.timeline else None
        settings = {"method": arguments.method or "auto", **arguments.timing, **arguments.parameters}
        made = follow(work.graph, date_order=order, progress=console.progress, **settings)
        work.timeline = made.named_after(work.timeline)
    story = work.timeline
    console.notes(note for note in story.notes if note not in work.graph.notes)
    console.tell(f"{story.settings['method']}: {story.summary()}.")
    for sentence in story.sentences()[:_MOST_EVENTS]:
        console.tell(f"  {sentence}")
    if len(story.history) > _MOST_EVENTS:
        console.tell(f"  And {counted(len(story.history) - _MOST_EVENTS, 'more event')}.")
    console.warnings(story.warnings)
    return story


def _write_report(work: Workspace, story: Timeline, target: str, console: Console) -> None:
    """The usual report, on all records at once, with the timeline as a section of it."""
    from clustering.figures.report import write_report
    from clustering.methods.run import cluster
    from clustering.temporal.view import section_of

    result = (
        cluster(work.graph, progress=console.progress)
        if work.current is None
        else work.named_runs()[work.current]
    )
    options = {"positions": work.positions, "lookups": work.lookups, "sections": [section_of(story)]}
    write_report(result, target, progress=console.progress, **options)
