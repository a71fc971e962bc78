"""Run lists of checks, each list in a process that has checked nothing before.

`python -m support.orders` reads the lists as JSON, and prints all that each check tells its caller.
"""

import json
import multiprocessing
import sys

from sphinxext_vkrange import ExampleError, check, check_code

FACTS = (
    *("mipLevels", "extent", "level.1.extent", "levelCount", "layerCount", "subresources"),
    *("layout", "contents", "level.1.layout", "level.0.layer.1.contents"),
    *("cubes", "leftoverLayers", "layer.1.face", "direction.texel"),
    *("bufferSize", "address", "offset", "size", "rowPitch", "imageGranularity", "blocks"),
)


def fact(report, name):
    try:
        return report.fact(name)
    except ExampleError as error:
        return error.message


def describe(report):
    findings = {
        status: [(it.rule, it.message, it.step) for it in getattr(report, status)]
        for status in ("broken", "undecided", "holding")
    }
    return findings | {
        "label": report.label,
        "valid": report.valid,
        "notes": report.notes,
        "mismatches": [(str(it), it.line) for it in report.mismatches],
        "facts": {name: fact(report, name) for name in FACTS},
        "cases": [describe(case) for case in report.cases],
    }


def result(arguments):
    try:
        reports = check_code(**arguments) if "source" in arguments else [check(**arguments)]
    except ExampleError as error:
        return {"error": error.message, "line": error.line}
    return {"reports": [describe(report) for report in reports]}


def results(calls):
    return [result(arguments) for arguments in calls]


if __name__ == "__main__":
    # This process checks nothing, so a fork of it is as fresh as a new one, and starts sooner.
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        print(json.dumps(pool.map(results, json.load(sys.stdin), chunksize=1)))
        pool.close()
        pool.join()
