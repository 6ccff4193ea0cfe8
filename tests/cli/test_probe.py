"""brume probe: its numbers, the forms of its input, and its pipes."""
import math
import resource
import subprocess

import numpy as np

from harness import BRUME, Case

FOG = ("--model", "linear", "--sharpness", "0.5", "--set", "fog.extinction=1,2,4")
PLAIN = "0 -1 0 3 -5 0\n0 2.5 0 0 -2 0\n"
# Length times mean depth times S.
ANSWER = [[7.5, 15, 30], [1, 2, 4]]


def cap_memory():
    """Sanitizers reserve more address space than any cap allows."""
    if b"__asan_init" not in BRUME.read_bytes():
        resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))


class Probe(Case):
    def answers(self, data, *words):
        done = subprocess.run([BRUME, "probe", *FOG, *words], input=data, capture_output=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stderr)
        return np.array([line.split() for line in done.stdout.splitlines()], float)

    def test_every_form_gives_the_same_answer(self):
        forms = [PLAIN.replace(" ", mark) for mark in (" ", ",", ", ", ";", "\t", "\u00a0")]
        forms += [PLAIN.replace("\n", "\r\n"), PLAIN.rstrip(), PLAIN.replace("-", "\u2212"),
                  "# segments\n\n" + PLAIN.replace("\n", "  # note\n\n"),
                  "Survey 12\nx0,y0,z0,x1,y1,z1\n" + PLAIN.replace(" ", ",") + ",,,,,\n",
                  "0,-1,0 3,-5,0\n(0, 2.5, 0) (0, -2, 0)\n"]
        for data in [form.encode() for form in forms] + [PLAIN.encode("utf-16"), PLAIN.encode("utf-8-sig")]:
            with self.subTest(data=data):
                np.testing.assert_allclose(self.answers(data), ANSWER, rtol=1e-15)

    def test_a_header_sets_the_order_of_the_columns(self):
        rows = np.array([(7, -1, 1, 7, -13, 6)])
        # The fog starts halfway along, so the ends cannot change places: 6.5 long, at a mean depth of 10.
        for header, mark, order in [("cx,px,cy,py,cz,pz", ",", "031425"), ("PX PY PZ CX CY CZ", " ", "345012"),
                                    ("# x1 x0 z1 z0 y1 y0", " ", "305241"), ("a,b,c,d,e,f", ",", "012345"),
                                    ('"to x (m)";from x (m);to y;from y;to z;from z\nm;m;m;m;m;m', ";", "304152"),
                                    ("eye_z_m\teye_y_m\teye_x_m\thit_x_m\thit_z_m\thit_y_m", "\t", "210354")]:
            with self.subTest(header=header):
                data = header + "\n" + mark.join(str(rows[0, int(place)]) for place in order)
                np.testing.assert_allclose(self.answers(data.encode(), "--set", "fog.start=6.5"), [[32.5, 65, 130]])
        self.refused("probe", stdin="cx,px,cy,py,cz,cz\n1,2,3,4,5,6\n", naming=":1: the header has px as column 2", code=2)

    def test_other_columns_are_passed_over(self):
        first, second = (line.replace(" ", ",") for line in PLAIN.splitlines())
        for form in ('name,cx,cy,cz,px,py,pz\nCam #1,{}\n"the ""old"" mill, north; 2",{}\n', ",cx,cy,cz,px,py,pz\n0,{}\n1,{}\n",
                     "id,x0,y0,z0,x1,y1,z1,note\n7,{},see a//b\n8,{}\n", "Cam #1,{}\nb,{} # again\n", "{},north\n{},south\n",
                     "from the top of the old mill down,{}\nb,{}\n",
                     "up_x,up_y,up_z,eye_x,eye_y,eye_z,target_x,target_y,target_z\n0,1,0,{}\n0,1,0,{}\n"):
            for mark in ",", "\t":
                with self.subTest(form=form, mark=mark):
                    np.testing.assert_allclose(self.answers(form.format(first, second).replace(",", mark).encode()), ANSWER)
        for text, naming in (("name,cx,cy,cz,px,py,pz\na,0,5,1,2,3,4,5\n", "8 columns"), ("a;0;1,5;0;1;2;3\n", ":1: "),
                             ("name;cx;cy;cz;px;py;pz\nthe old mill up north;0;1;;2;3;4\n", "column 4"),
                             ("Cam #1,1,2,3,4,5\n", ":1: "), ("7 1 2 3 4 5 6\n", "needs 6")):
            self.refused("probe", stdin=text, naming=naming, code=2)

    def test_a_saved_preset_spells_out_the_defaults_that_follow_from_other_keys(self):
        def saved(*words):
            self.brume("probe", "--save-preset", "saved.ini", *words)
            return (self.folder / "saved.ini").read_text().splitlines()
        self.assertIn("dimming = 0", saved("--model", "uniform"))
        self.assertIn("dimming = 0.5", saved("--model", "uniform", "--set", "fog.dimming=0.5"))
        self.assertIn("# dimming = 1", saved("--model", "linear"))
        self.assertIn("# dimming = 0", saved("--model", "uniform", "--set", "compare.enabled=on", "--set", "compare.model=linear"))
        self.assertIn("cone = 45", saved("--set", "lamp.position=0,1,0", "--set", "lamp.direction=0,-1,0"))

    def test_all_digits_are_printed(self):
        printed = self.brume("probe", "--model", "constant", "--density", "1", stdin="0 -1 0 1 -1 1\n").stdout
        self.assertAlmostEqual(float(printed.split()[0]), math.sqrt(2), delta=5e-16)

    def test_many_short_lines_on_either_processor(self):
        runs = np.arange(30000) % 10
        data = "".join(f"0 0 0 {run} 0 0\n" for run in runs).encode()
        for words in ([], ["--gpu", "--validate"]):
            np.testing.assert_allclose(self.answers(data, "--height", "2", *words)[:, 0], runs, rtol=1e-5)

    def test_a_bad_line_is_named_after_the_good_ones_are_answered(self):
        for line, naming in [("1 2 3 4 5", "needs 6 numbers"), ("0,5 1,5 2,5", "decimal comma"),
                             ("0;1,5;0;1;2;3", "decimal comma"), ("1 2 3 4 5 nan", "'nan'"),
                             ("a b c d e f", "'a'"), ("#N/A,2,3,4,5,6", "spreadsheet"),
                             ("1 2 3 4 5 1e200", "limit")]:
            done = self.brume("probe", stdin=PLAIN + line + "\n", code=2)
            self.assertRegex(done.stderr, f"standard input:3: .*{naming}")
            self.assertEqual(len(done.stdout.splitlines()), 2)
        self.refused("probe", stdin="O 2 3 4 5 6\n", naming=":1: 'O'", code=2)

    def test_an_endless_line_is_refused_under_a_cap_on_memory(self):
        with subprocess.Popen(["sh", "-c", "yes 1 | tr -d '\\n'"], stdout=subprocess.PIPE) as source:
            done = subprocess.run([BRUME, "probe"], stdin=source.stdout, capture_output=True, text=True,
                                  preexec_fn=cap_memory, timeout=60)
        self.assertEqual(done.returncode, 2)
        self.assertIn("16384 bytes", done.stderr)

    def test_a_huge_preset_or_profile_is_refused_under_a_cap_on_memory(self):
        with open(self.folder / "huge", "wb") as file:
            file.truncate(8 << 30)
        self.refused("probe", "--preset", "huge", naming="limit is 1048576", preexec_fn=cap_memory)
        self.refused("probe", "--model", "custom", "--profile", "huge", naming="limit is 262144")

    def test_it_answers_each_line_at_once_and_fails_on_a_closed_pipe(self):
        with subprocess.Popen([BRUME, "probe", *FOG], text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as probe:
            print("0 -1 0 3 -5 0", file=probe.stdin, flush=True)
            self.assertEqual(probe.stdout.readline(), "7.5 15 30\n")
            probe.stdout.close()
            print("0 -1 0 3 -5 0", file=probe.stdin, flush=True)
            self.assertEqual(probe.wait(60), 1)
            self.assertIn("standard output: Broken pipe", probe.stderr.read())

    def test_a_full_disk_is_an_error(self):
        with open(self.folder / "out", "w") as out:
            done = subprocess.run([BRUME, "probe"], input=PLAIN * 999, text=True, stdout=out, stderr=subprocess.PIPE,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
        self.assertEqual(done.returncode, 1)
        self.assertIn("standard output: File too large", done.stderr)
