#!/usr/bin/env python3
"""Measures rule-method comparisons a second with 16,000 rules, and estimates the paper's largest experiment.

The rules are those of a manifest of fixes, repeated; the methods are both versions of each fix. Repeating them
makes a method share features with as large a part of the rules as in the real data.
"""

import argparse
import csv
import itertools
import re
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

RULES = 16_000
COLUMNS = ["repo", "commit", "path", "method", "label"]
# Each of 16,094 rules meets both versions of the nine tenths of the fixes outside its fold, by twelve distances.
PAPER_COMPARISONS = 16_094 * (2 * 16_094 * 0.9) * 12


def write(path: Path, rows: Iterable[dict[str, str]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fixes", type=Path, help="a manifest of fixes")
    parser.add_argument("repos", help="the folder of clones")
    parser.add_argument("--fixonce", default="fixonce", help="the binary")
    args = parser.parse_args()
    with args.fixes.open(newline="", encoding="utf-8") as file:
        fixes = list(csv.DictReader(file))

    with tempfile.TemporaryDirectory() as folder:

        def evaluate(rules: Iterable[dict[str, str]], *options: str) -> subprocess.CompletedProcess[str]:
            manifests = write(Path(folder, "fixes.csv"), rules), write(Path(folder, "usages.csv"), usages)
            command = [args.fixonce, "eval", "usages", *manifests, "--repos", args.repos, "--detector", "distance"]
            return subprocess.run([*command, "--format", "csv", *options], capture_output=True, text=True, check=True)

        versions = [("^", "misuse"), ("", "correct")]
        usages = [fix | {"commit": fix["commit"] + up, "label": label} for fix in fixes for up, label in versions]
        # Not every fix gives a rule.
        sample = evaluate(fixes, "--distance", "ExasVectorL1Norm")
        rule_yield = float(next(csv.DictReader(sample.stdout.splitlines()))["rule_yield"])
        start = time.monotonic()
        run = evaluate(itertools.islice(itertools.cycle(fixes), round(RULES / rule_yield)))
        whole_run = time.monotonic() - start

    figures = next(csv.DictReader(run.stdout.splitlines()))
    timing = re.search(r"(\d+) rule-method comparisons by distance took ([\d.]+) s", run.stderr)
    if timing is None:
        raise SystemExit(f"fixonce reported no timing:\n{run.stderr}")
    comparisons, seconds = int(timing[1]), float(timing[2])
    rate = comparisons / seconds
    print(f"{int(figures['rules']):,} rules, {len(usages)} methods, 12 distances")
    print(f"measured: {comparisons:,} comparisons in {seconds:.1f} s, {rate / 1e6:.1f} million a second")
    print(f"measured: {whole_run - seconds:.1f} s for the rest, mostly inferring and indexing the rules")
    print(f"estimate: the paper's {PAPER_COMPARISONS / 1e9:.1f} billion in {PAPER_COMPARISONS / rate / 60:.1f} minutes")


if __name__ == "__main__":
    main()
