"""Uses an installed wheel with nothing but Python's own library, and prints what wheels_bundle.lua checks."""
import _thread
import os
import threading
from pathlib import Path

import lifetest as lt

# The estimate of an exponential mean is the average of the lives.
Path("größe 寿命.csv").write_text("Hours\n10\n20\n60\n")
data = lt.read_data("größe 寿命.csv")
print("mean", round(lt.fit(distribution=lt.exponential, data=data).life.mean, 6))
print("workbook", lt.read_data("ovens.xlsx", stresses=dict(temperature="Oven")).failed > 0)

design = dict(h0=lt.exponential(mean=2), h1=lt.exponential(mean=1), producer_risk=0.1, consumer_risk=0.1)
test = lt.sequential(**design, log_file="журнал.csv")
test.observe(1.5)
test.close()
print("resumed", len(lt.sequential(**design, log_file="журнал.csv").steps), "журнал.csv" in os.listdir())

threading.Timer(0.3, _thread.interrupt_main).start()
try:
    lt.sequential(**design).performance(lt.exponential(mean=1.5), method="simulate", runs=1e10)
except KeyboardInterrupt:
    print("interrupted", round(lt.exponential(mean=2).sd))
