"""The examples in the guides to the console work as they say."""

import os
import re
import signal
import subprocess
from pathlib import Path

from harness import GCFE, TIMEOUT, Case, gcfe, write
from manual import examples


class Guides(Case):
    def test_scans(self):
        done = gcfe(write("a.lua", examples("guides/scans.md")[0]))
        self.assertEqual((done.stdout.count("±"), done.stderr), (3, ""))

    def test_marking(self):
        student, marker = examples("guides/marking.md")
        done = gcfe(write("mark.lua", marker), write("ada.lua", student),
                    write("idle.lua", "print 'ok 9' os.exit(0)"))
        self.assertEqual(re.findall(r"has (\d) of", done.stdout), ["4", "1"])
        self.assertTrue(done.stdout.endswith("1..8\n# 5 passed, 3 failed\n"))

    def test_pausing(self):
        script = write("a.lua", examples("guides/pausing.md")[0])
        self.assert_ends(gcfe(script, stdin="violation > limit\nlimit = 1\ncontinue\n0"), 0, "true\n")

    def test_the_signal_for_a_batch_script_reaches_gcfe(self):
        script, = examples("guides/long-runs.md", "sh")
        write("job.lua", """local sim = gcfe.minkowski{ nrho = 21, dt = 1e-7 }
            sim:autosave("job.h5")
            sim:watch(function() return io.open("job.h5") end)
            print "ready" io.stdout:flush()
            sim:evolve(0.5)""")
        path = f"{Path(GCFE).parent}:{os.environ['PATH']}"
        with subprocess.Popen(["sh", write("job.sh", script)], env=os.environ | {"PATH": path},
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as job:
            job.stdout.readline()
            job.send_signal(signal.SIGUSR1)
            self.assertIn('saved "job.h5"', job.communicate(timeout=TIMEOUT)[1])
        self.assertEqual(job.returncode, 0)
