"""The subcommands: run, local and report."""

import argparse
from collections.abc import Sequence

import pandas as pd

from clustering.cli.console import Console, write_data
from clustering.cli.request import GraphParser, console_for, load
from clustering.export import csv_bytes, export
from clustering.export.formats import FORMATS, TABLE_FORMATS, TABLES, format_of, write_tables
from clustering.export.spreadsheets import count_formulas
from clustering.methods.advice import forecast
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.methods.run import cluster
from clustering.parameters import LEVEL, SEED, checked
from clustering.result import Clustering
from clustering.support.paths import atomically
from clustering.support.wording import counted
from clustering.workspace import Workspace, save_workspace
from clustering.workspace.storage import EXTENSION

_SAVED_RUN = "Of a workspace, the run that was on show is taken, unless you ask for another."


def run(words: Sequence[str]) -> None:
    about = f"Put every node in a cluster, and write the columns node, cluster and more. {_SAVED_RUN}"
    parser = GraphParser(
        "run", "FILE [--method M] [-o OUT] [flags]", about, METHOD_NAMES, get_method, (SEED, LEVEL)
    )
    formats = (*FORMATS, EXTENSION)
    _add_table_output(parser, formats)
    parser.add_argument("--clusters", action="store_true", help="Write a row a cluster, not a row a node.")
    arguments = parser.read(words)
    kinds = [format_of(target, formats) for target in arguments.output]
    table = "clusters" if arguments.clusters else "nodes"

    with console_for(parser, arguments) as console:
        work = load(arguments, arguments.output, console)
        result, names = _clustered(work, arguments, console)
        if not kinds or "csv" in kinds:
            rows = console.during("Making the table", lambda: TABLES[table](result, names))
            _offer_csv(rows, arguments, console)
        for target, kind in zip(arguments.output, kinds, strict=True):
            if kind == EXTENSION:
                save_workspace(work, target)
            else:
                export(
                    result,
                    target,
                    console.progress,
                    table=table,
                    names=names,
                    positions=work.positions,
                    verbatim=arguments.verbatim,
                )
            console.tell(f"Wrote {target}.")


def local(words: Sequence[str]) -> None:
    from clustering.local import LOCAL_METHODS, local_cluster

    about = "Find the group around one node or several, and write its members, closest first."
    usage = "FILE NODE... [--method M] [-o OUT] [flags]"
    parser = GraphParser("local", usage, about, list(LOCAL_METHODS), LOCAL_METHODS.__getitem__)
    parser.add_argument(
        "seeds",
        nargs="+",
        metavar="NODE",
        help="A node's name or label. Put -- before one that starts with -.",
    )
    _add_table_output(parser, TABLE_FORMATS)
    arguments = parser.read(words)
    kinds = [format_of(target, TABLE_FORMATS) for target in arguments.output]

    with console_for(parser, arguments) as console:
        graph = load(arguments, arguments.output, console).graph
        near = local_cluster(graph, arguments.seeds, arguments.method or "auto", **arguments.parameters)
        console.tell(f"{near.summary()}.")
        console.warnings(near.warnings)
        members = near.table(graph)
        if not kinds or "csv" in kinds:
            _offer_csv(members, arguments, console)
        for target, kind in zip(arguments.output, kinds, strict=True):
            with atomically(target, graph.origin) as file:
                write_tables({"Members": members}, kind, file, arguments.verbatim)
            console.tell(f"Wrote {target}.")


def report(words: Sequence[str]) -> None:
    about = f"Write one HTML file that shows and explains the clusters, and opens offline. {_SAVED_RUN}"
    parser = GraphParser(
        "report", "FILE [--method M] -o OUT.html [flags]", about, METHOD_NAMES, get_method, (SEED, LEVEL)
    )
    parser.add_argument("-o", "--output", required=True, metavar="OUT.html", help="The file to write.")
    parser.add_argument("--title", metavar="TEXT", help="The report's title. Default: the graph's name.")
    parser.add_argument(
        "--lookup",
        action="append",
        default=[],
        metavar="NODE",
        help="Add the group around this node. Give the flag again for more.",
    )
    arguments = parser.read(words)
    format_of(arguments.output, ("html", "htm"))

    from clustering.figures.report import write_report
    from clustering.local import local_cluster

    with console_for(parser, arguments) as console:
        work = load(arguments, [arguments.output], console)
        lookups = work.lookups + [local_cluster(work.graph, [node]) for node in arguments.lookup]
        result, names = _clustered(work, arguments, console)
        options = {"title": arguments.title, "names": names, "positions": work.positions, "lookups": lookups}
        if work.timeline:
            from clustering.temporal.view import section_of

            options["sections"] = [section_of(work.timeline)]
        write_report(result, arguments.output, progress=console.progress, **options)
        console.tell(f"Wrote {arguments.output}.")


def _add_table_output(parser: GraphParser, formats: Sequence[str]) -> None:
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help=f"A file to write: {', '.join(f'.{kind}' for kind in formats)}. Give the flag again for more. "
        "Default: CSV on standard output.",
    )
    parser.add_argument(
        "--verbatim",
        action="store_true",
        help="In CSV, put no apostrophe before text that a spreadsheet would run as a formula.",
    )


def _offer_csv(table: pd.DataFrame, arguments: argparse.Namespace, console: Console) -> None:
    """Say what CSV changes in the table, and print it if no file was named."""
    if not arguments.verbatim and (count := count_formulas(table)):
        console.tell(
            f"Note: Put an apostrophe before the text of {counted(count, 'CSV cell')} that a spreadsheet "
            "would run as a formula. --verbatim leaves it off."
        )
    if not arguments.output:
        write_data(csv_bytes(table, bom=False, verbatim=arguments.verbatim))


def _clustered(
    work: Workspace, arguments: argparse.Namespace, console: Console
) -> tuple[Clustering, dict[int, str]]:
    """The workspace's current run and its clusters' names, after making a new run if one is called for."""
    given = dict(arguments.parameters)
    level = LEVEL.check(given.pop("level", None))
    if work.current is None or arguments.method or given:
        method, seed = get_method(arguments.method or "auto"), given.pop("seed", 0)
        if slow := forecast(work.graph, method, checked(method.parameters, given, method.name)):
            console.warnings([slow])
        work.runs.append(cluster(work.graph, method.name, seed, console.progress, **given))
        work.current = len(work.runs) - 1
    if level is not None:
        work.runs = work.named_runs()
        work.runs[work.current] = work.runs[work.current].at_level(level)
        work.mirror_names()
    result = work.runs[work.current]
    console.tell(f"{result.method}: {result.summary()}.")
    if len(result.levels) > 1:
        sizes = ", ".join(f"{each.counts.clusters:,}" for each in result.levels)
        console.tell(f"This is --level {result.level}. From level 0 on, the levels have {sizes} clusters.")
    console.warnings(result.warnings)
    return result, work.names.get(work.current, {})
