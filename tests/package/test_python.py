"""The installed package, as an analyst uses it. An exponential's fitted mean is the total time over the failures."""
import inspect
import math
import os
import signal
import sys
import threading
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

    def test_ctrl_c_stops_endless_work_and_the_package_goes_on(self):
        test = lt.sequential(h0=lt.exponential(mean=2), h1=lt.exponential(mean=1), producer_risk=0.1, consumer_risk=0.1)
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            test.performance(test.h0, method="simulate", runs=10**10)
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


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    unittest.main()
