"""The installed package, as an analyst uses it. An exponential's fitted mean is the total time over the failures."""
import datetime
import fcntl
import inspect
import math
import os
import signal
import sys
import tempfile
import threading
import time
import unittest
import warnings
from pathlib import Path

import lifetest as lt
import nbclient
import nbformat
import numpy as np
import pandas as pd

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def mean_of(data):
    return lt.fit(distribution=lt.exponential, data=data).life.mean


def quick_test():
    return lt.sequential(h0=lt.exponential(mean=2), h1=lt.exponential(mean=1), producer_risk=0.1, consumer_risk=0.1)


def work_without_end(test):
    test.performance(test.h0, method="simulate", runs=10**10)


def in_child(body):
    """Starts `body` in a forked child. Gives a function that waits for the child, and says whether body gave True."""
    child = os.fork()
    if child == 0:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(30)
        try:
            os._exit(0 if body() else 1)
        finally:
            os._exit(2)
    return lambda: os.waitpid(child, 0)[1] == 0


def code_of(action):
    try:
        action()
    except lt.Error as failure:
        return failure.code


class Values(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", lt.Warning)

    def test_lists_arrays_and_series_go_in(self):
        for times in [1, 2, 6], (1.0, 2, 6), np.array([1, 2, 6]), pd.Series([1.0, 2, 6]), [lt.table(3, count=3)]:
            self.assertAlmostEqual(3, mean_of(lt.life_data(failures=times)))

    def test_a_million_rows_keep_every_bit(self):
        times = np.random.default_rng(1).exponential(size=1_000_000)
        self.assertEqual(times.tolist(), lt.life_data(failures=times).failures)
        self.assertEqual(times.tolist(), lt.read_data(pd.DataFrame({"hours": times})).failures)

    def test_a_frame_is_read_as_a_file_is(self):
        frame = pd.DataFrame({"hours": [10.5, 20, 30], "failed": [True, False, True], "lot": [150.5, 150.5, 20]})
        self.assertAlmostEqual(30.25, mean_of(frame[["hours", "failed"]]))
        self.assertEqual(["150.5", "20"], lt.read_data(frame, group="lot").groups)
        dated = pd.DataFrame({"installed": pd.to_datetime(["2020-02-13"] * 2),
                              "failed on": pd.to_datetime(["2020-03-02", None])})
        data = lt.read_data(dated, as_of=pd.Timestamp("2020-03-03"))
        self.assertEqual(([18], [19]), (data.failures, data.suspensions))
        self.assertEqual(5, lt.life_data(failures=pd.DataFrame({"time": [1, 2], "count": [2, 3]})).failed)

    def test_durations_and_dates_are_never_counts_of_nanoseconds(self):
        hours = np.array([1, 2, 6], dtype="timedelta64[h]").astype("timedelta64[ns]")
        for times in hours, list(hours), pd.Series(hours), [datetime.timedelta(hours=1)], pd.DataFrame({"time": hours}):
            with self.assertRaisesRegex(lt.Error, "Divide it by the unit of time"):
                lt.life_data(failures=times)
        with self.assertRaisesRegex(lt.Error, "'hours' holds durations"):
            lt.read_data(pd.DataFrame({"hours": hours}))
        self.assertAlmostEqual(3, mean_of(lt.life_data(failures=hours / np.timedelta64(1, "h"))))
        days = np.array(["2020-02-13", "2020-03-02", "NaT", "2020-03-03"], dtype="datetime64[ns]")
        with self.assertRaisesRegex(lt.Error, "2020-02-13"):
            lt.life_data(failures=days[:2])
        columns = [{"title": "installed", "values": days[[0, 0]]}, {"title": "failed on", "values": days[1:3]}]
        data = lt.read_data(columns, as_of=days[3])
        self.assertEqual(([18], [19]), (data.failures, data.suspensions))

    def test_a_missing_count_is_refused(self):
        for counts in [2, math.nan], pd.array([2, None], dtype="Int64"), pd.Series([2, None], dtype=object):
            frame = pd.DataFrame({"time": [1, 2], "count": counts})
            with self.assertRaisesRegex(lt.Error, '"count" has no value in row 2'):
                lt.life_data(failures=frame)
            with self.assertRaises(lt.Error):
                lt.read_data(frame)

    def test_a_method_of_one_number_takes_many(self):
        life, times = lt.exponential(mean=2), np.array([[0.0, 1], [2, 3]])
        np.testing.assert_allclose(life.reliability(times), np.exp(-times / 2))
        np.testing.assert_allclose(life.cdf(t=[0, 2]), [0, 1 - math.exp(-1)])
        shares = pd.Series([0.5, 1], index=["half", "all"])
        pd.testing.assert_series_equal(life.quantile(shares), pd.Series([2 * math.log(2), math.inf], shares.index))
        self.assertEqual([], life.pdf([]))
        estimate = lt.kaplan_meier(data=lt.life_data(failures=[1, 2], suspensions=[3, 3]))
        np.testing.assert_equal(estimate.quantile(np.array([0.2, 0.9]))[0], [1, math.nan])

    def test_a_list_of_results_is_a_table(self):
        rows = lt.compare_plans(h0=lt.exponential(mean=6), h1=lt.exponential(mean=1), producer_risk=0.1,
                                consumer_risk=0.1, costs={"unit": 5}, kinds=["fixed", "sequential"]).rows
        self.assertEqual([[row.kind, row.cost] for row in rows], pd.DataFrame(rows)[["kind", "cost"]].values.tolist())
        fitted = lt.fit(distribution=lt.weibull, data=lt.life_data(failures=[1, 3, 4]))
        self.assertAlmostEqual(fitted.life.shape, pd.DataFrame(fitted.bounds).set_index("of").estimate["shape"])

    def test_tables_come_out_as_records(self):
        data = lt.life_data(failures=[lt.table(5, mode="=<b>é")], intervals=[[1, 2]])
        self.assertEqual({"status": "failed", "time": 5, "count": 1, "mode": "=<b>é"}, data.rows[0])
        self.assertEqual((5, 2, None), (data.rows[0].time, len(pd.DataFrame(data.rows)), data.source))
        self.assertEqual((None, None, None), lt.kaplan_meier(data=lt.life_data(suspensions=[1])).quantile(0.5))

    def test_methods_take_arguments_and_keywords(self):
        life = lt.weibull(shape=2, scale=10)
        self.assertAlmostEqual(math.exp(-1), life.with_(scale=5).reliability(t=5))
        self.assertEqual(math.inf, life.quantile(1))
        model = lt.accelerate(life=life, laws={"load": lt.inverse_power(exponent=2)}, use={"load": 1})
        self.assertAlmostEqual(9, model.factor(load=3))
        self.assertAlmostEqual(2, model.factor(lt.table({"duration": 1, "load": 2}, {"duration": 1, "load": 0},
                                                        repeats=True)))

    def test_a_python_function_can_be_h1(self):
        risks = {"producer_risk": 0.1, "consumer_risk": 0.1}
        test = lt.sequential(h0=lt.exponential(mean=100), h1=lambda h0: h0.scaled(0.5), **risks)
        self.assertAlmostEqual(math.log(2) - 1, test.observe(100).log_ratio)
        with self.assertRaises(ZeroDivisionError):
            lt.sequential(h0=test.h0, h1=lambda h0: 1 / 0, **risks)

    def test_plans_load_and_run(self):
        self.assertEqual("accept", lt.load(EXAMPLES / "papers/steel.lua")[0].run().decision)
        plan = lt.plan("<b>", distribution=lt.exponential, data=lt.life_data(failures=[1, 3]))
        self.assertAlmostEqual(2, plan.run().fit.life.mean)
        self.assertNotIn("<b>", plan._repr_html_())


class Behaviour(unittest.TestCase):
    def test_errors_are_exceptions_and_warnings_are_warnings(self):
        with self.assertRaisesRegex(lt.Error, "did you mean 'shape'"):
            lt.weibull(shap=1)
        with self.assertRaisesRegex(AttributeError, "Did you mean 'median'"):
            lt.exponential(mean=1).medain
        with self.assertWarnsRegex(lt.Warning, "Only 2 of the units failed") as caught:
            lt.fit(distribution=lt.weibull, data=lt.life_data(failures=[1, 3]))
        self.assertEqual(__file__, caught.filename)

    def test_errors_and_warnings_have_codes(self):
        self.assertEqual("invalid_input", code_of(lambda: lt.weibull(shap=1)))
        with self.assertWarns(lt.Warning) as caught:
            life = lt.weibull(shape=2, reliability=0.1, time=5)
        self.assertEqual((["doubtful_value"], "doubtful_value"), (life.warning_codes, caught.warning.code))

    def test_a_signal_handler_may_call_the_package(self):
        test, seen = quick_test(), []

        def handle(*_):
            seen.append(code_of(lambda: lt.exponential(mean=1)))

        def slow_h1(h0):
            time.sleep(0.5)
            return h0.scaled(0.5)

        def handle_and_stop(*_):
            handle()
            raise TimeoutError()

        signal.signal(signal.SIGALRM, handle)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        lt.sequential(h0=test.h0, h1=slow_h1, producer_risk=0.1, consumer_risk=0.1)
        signal.signal(signal.SIGALRM, handle_and_stop)
        signal.setitimer(signal.ITIMER_REAL, 0.5)
        self.assertRaises(TimeoutError, work_without_end, test)
        self.assertEqual(([None, "busy"], 2), (seen, test.h0.mean))

    def test_ctrl_c_stops_endless_work_and_the_package_goes_on(self):
        test = quick_test()
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            work_without_end(test)
        self.assertEqual(2, test.h0.mean)

    def test_signatures_and_help_come_from_the_declarations(self):
        self.assertEqual(0.95, inspect.signature(lt.kaplan_meier).parameters["confidence"].default)
        self.assertIn("The family to fit", lt.fit.__doc__)

    def test_the_notebook_runs_and_draws(self):
        notebook = nbformat.read(EXAMPLES / "hosts/notebook.ipynb", as_version=4)
        os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        os.environ["PYTHONPATH"] = str(Path(lt.__file__).parents[1])
        nbclient.execute(notebook, cwd=EXAMPLES / "hosts")
        shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
        self.assertTrue(any("<svg" in data.get("text/html", "") for data in shown))
        self.assertTrue(any("image/svg+xml" in data for data in shown))
        self.assertEqual("'accept'", shown[-1]["text/plain"])


class Logs(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", lt.Warning)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path, self.test = Path(folder.name) / "run.csv", quick_test()

    def open_run(self):
        return lt.test_run(test=self.test, stands=2, log_file=self.path)

    def is_locked(self):
        with open(self.path) as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return True
        return False

    def test_a_run_is_a_context_manager(self):
        with self.open_run() as run:
            run.start("A")
            self.assertTrue(self.is_locked())
        self.assertFalse(self.is_locked())

    def test_a_cell_that_opens_a_log_can_run_twice(self):
        first = self.open_run().record(["start A", "advance 0.1"])
        second = self.open_run().advance(0.1)
        self.assertAlmostEqual(0.2, second.time)
        self.assertRaisesRegex(lt.Error, "closed", first.advance, 0.1)
        for expected in 0.3, 0.4:
            plan = lt.plan("Again", test_run={"test": self.test, "stands": 2, "log_file": self.path})
            self.assertAlmostEqual(expected, plan.record("advance 0.1").time)

    def test_a_forked_child_neither_writes_the_log_nor_keeps_its_lock(self):
        run, (has_tried, tell_parent), (may_end, tell_child) = self.open_run().start("A"), os.pipe(), os.pipe()

        def child():
            is_refused = code_of(lambda: run.advance(0.1)) is not None
            os.write(tell_parent, b".")
            return os.read(may_end, 1) and is_refused and self.test.h0.mean == 2

        succeeded = in_child(child)
        os.read(has_tried, 1)
        locks = [self.is_locked(), run.advance(0.2).close(), self.is_locked()]
        os.write(tell_child, b".")
        self.assertEqual((True, [True, None, False], 0.2), (succeeded(), locks, self.open_run().time))

    def test_a_child_forked_during_another_threads_call_can_work(self):
        entered, may_leave = threading.Event(), threading.Event()

        def blocking_h1(h0):
            entered.set()
            may_leave.wait()
            return h0.scaled(0.5)

        fields = {"h0": self.test.h0, "h1": blocking_h1, "producer_risk": 0.1, "consumer_risk": 0.1}
        other = threading.Thread(target=lt.sequential, kwargs=fields)
        other.start()
        entered.wait()
        succeeded = in_child(lambda: lt.exponential(mean=2).sd == 2 and code_of(lambda: self.test.h0) == "busy")
        may_leave.set()
        other.join()
        self.assertTrue(succeeded())


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    unittest.main()
