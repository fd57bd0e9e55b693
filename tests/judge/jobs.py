"""Shares the schemas of a set among several processes, each with validators of its own."""

import argparse
import multiprocessing
from collections.abc import Iterator
from multiprocessing.connection import Connection, wait

from sets import SETS
from trial import Judge
from verdict import Verdict


def work(args: argparse.Namespace, job: int, pipe: Connection) -> None:
    """Sends each verdict, and at the end what was skipped."""
    judge = Judge(args, job)
    for verdict in SETS[args.set](judge):
        pipe.send(verdict)
    pipe.send(judge.skipped)


def verdicts_of(args: argparse.Namespace, skipped: set[str]) -> Iterator[Verdict]:
    """In the order in which they are ready. Adds to `skipped` what could not be checked."""
    if args.jobs == 1:
        judge = Judge(args)
        yield from SETS[args.set](judge)
        skipped |= judge.skipped
        return
    context, pipes = multiprocessing.get_context("fork"), []
    for job in range(args.jobs):
        reader, writer = context.Pipe(duplex=False)
        context.Process(target=work, args=(args, job, writer), daemon=True).start()
        writer.close()
        pipes.append(reader)
    while pipes:
        ready = wait(pipes)
        for pipe in [pipe for pipe in pipes if pipe in ready]:
            try:
                sent = pipe.recv()
            except EOFError:
                raise SystemExit("a job stopped before it had judged its share") from None
            if isinstance(sent, Verdict):
                yield sent
            else:
                skipped |= sent
                pipes.remove(pipe)
