"""Times the Python peers of the benchmark. Each command prints its median in milliseconds first."""

import statistics
import sys
import time

import numpy as np


def median_milliseconds(work, repeats):
    times = []
    for _ in range(repeats + 1):
        began = time.perf_counter()
        result = work()
        times.append(1e3 * (time.perf_counter() - began))
    return statistics.median(times[1:]), result


def analytic_center(path):
    """The file holds A, and below it the start, which is feasible."""
    from cvxopt import log, matrix, solvers, spdiag

    table = np.loadtxt(path)
    a, start = matrix(table[:-1]), matrix(table[-1])

    def objective(x=None, z=None):
        if x is None:
            return 0, start
        if min(x) <= 0:
            return None
        value, gradient = -sum(log(x)), -(x**-1).T
        return (value, gradient) if z is None else (value, gradient, spdiag(z[0] * x**-2))

    b = a * start
    milliseconds, answer = median_milliseconds(lambda: solvers.cp(objective, A=a, b=b, options={"show_progress": False}), 15)
    print(milliseconds, answer["primal objective"])


def contour_frame():
    """The opening example's scene: 20 level sets, its two constraint curves and a run."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12.8, 9.6), dpi=100)
    canvas, axes = FigureCanvasAgg(figure), figure.add_subplot()

    def frame():
        x, y = np.meshgrid(np.linspace(-2.4, 2.6, 640), np.linspace(-0.5, 3.6, 480))
        f, parabola, line = (x - 2) ** 2 + (y - 1) ** 2, x**2 - y, x + y - 2
        axes.clear()
        axes.contour(x, y, f, 20)
        axes.contourf(x, y, np.maximum(parabola, line), [-1e9, 0], alpha=0.3)
        for constraint in (parabola, line):
            axes.contour(x, y, constraint, [0], linewidths=2)
        axes.plot(np.linspace(-1.3, 1, 30), np.linspace(2.6, 1, 30), "o-")
        canvas.draw()

    print(median_milliseconds(frame, 5)[0])


if __name__ == "__main__":
    {"analytic-center": analytic_center, "frame": contour_frame}[sys.argv[1]](*sys.argv[2:])
