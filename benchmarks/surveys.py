"""The time to read large synthetic surveys, beside openpyxl, which only loads the same workbook.

    python benchmarks/surveys.py

Each is timed in a new process, after its imports, as the least of three runs. Needs an otherwise idle machine.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl

TIMED = """
import sys, time
import openpyxl, scipy.stats
from radialgate.pipelines import read_survey
start = time.process_time()
{call}(sys.argv[1])
print(time.process_time() - start)
"""


def thickness(draw):
    return round(10 - draw.gammavariate(4, 0.2), 2)


def five_to_a_row(count, draw):
    yield ["member", "design (mm)", *(f"reading {point} (mm)" for point in range(1, 6))]
    for row in range(count // 5):
        yield [f"rib {row % 30 + 1}", 10, *(thickness(draw) for _ in range(5))]


def one_to_a_row(count, draw):
    yield ["member", "design (mm)", "measured (mm)"]
    for row in range(count):
        yield [f"rib {row % 30 + 1}", 10, thickness(draw)]


def with_eight_columns(count, draw):
    yield ["序号", "构件", "位置", "设计厚度", "实测厚度", "锈蚀量", "检测日期", "备注"]
    for row in range(count):
        left = thickness(draw)
        labels = [row + 1, f"{row * 30 // count + 1}#次梁", f"{row % 997 / 100} m"]
        yield [*labels, 10, left, round(10 - left, 2), "2020-06-03", None if row % 50 else "良好"]


def seconds(call, path):
    command = [sys.executable, "-c", TIMED.format(call=call), path]
    return min(float(subprocess.check_output(command)) for _ in range(3))


if __name__ == "__main__":
    print("| table | readings | seconds | openpyxl's | ratio |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "synthetic.xlsx")
        for table in (five_to_a_row, one_to_a_row, with_eight_columns):
            for count in (7_500, 30_000):
                book = openpyxl.Workbook()
                for cells in table(count, random.Random(0)):
                    book.active.append(cells)
                book.save(path)
                ours = seconds("read_survey", path)
                peers = seconds("openpyxl.load_workbook", path)
                name = table.__name__.replace("_", " ")
                print(f"| {name} | {count} | {ours:.2f} | {peers:.2f} | {ours / peers:.1f} |", flush=True)
