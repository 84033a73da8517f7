"""Tables of points as other programs lay them out: which columns count, and where curves part."""
from __future__ import annotations

import json
import math
import random
from collections.abc import Iterable, Sequence

from harness import ROOT, Case, main

REPORTS = ROOT / "tests" / "reports" / "tables"
Curve = list[list[float]]
A: Curve = [[10.5, 50.25], [22.5, 18.5], [52.25, 10.5], [58.5, 14.75], [90.5, 22.5]]
B: Curve = [[110.5, 60.25], [122.5, 28.5], [152.25, 20.5]]


def rows(pattern: str, curve: Sequence[Sequence[float]] = A, start: int = 0) -> str:
    return "".join(pattern.format(x=x, y=y, i=i) + "\n" for i, (x, y) in enumerate(curve, start))


def records(curve: Curve, **more: object) -> list[dict[str, object]]:
    return [{"x": x, "y": y, **more} for x, y in curve]


def columns(curve: Curve) -> list[list[float]]:
    return [[x for x, _ in curve], [y for _, y in curve]]


def lines(values: Iterable[object]) -> str:
    return "".join(json.dumps(value) + "\n" for value in values)


XY = "{x},{y}"
SPACED = "{x} {y}"


class Reading(Case):
    def read(self, content: str | bytes, *options: object) -> tuple[list[Curve], str]:
        """The nodes of each curve, and the messages."""
        self.write("in", content)
        done = self.batten("convert", "in", "--format", "json", *options)
        curves = json.loads(done.stdout)["curves"]
        return [[curve["segments"][0][0]] + [segment[3] for segment in curve["segments"]] for curve in curves], done.stderr

    def check(self, ways: Iterable[str | bytes], wanted: list[Curve], *options: object, warns: str = "") -> None:
        for way in ways:
            with self.subTest(way=way):
                curves, said = self.read(way, *options)
                self.assertEqual(curves, wanted)
                if warns:
                    self.assertRegex(said, "warning: .*" + warns)
                else:
                    self.assertNotIn("warning", said)

    def refuses(self, content: str | bytes, cause: str, *options: object) -> None:
        with self.subTest(content=content):
            self.write("in", content)
            said = self.batten("convert", "in", *options, status=None)
            self.assertNotEqual(said.returncode, 0)
            self.assertRegex(said.stderr, cause)


def report(name: str) -> bytes:
    return (REPORTS / name).read_bytes()


class Reports(Reading):
    def test_one_curve(self) -> None:
        names = "python-on-windows.csv pairs.txt columns.json points.jsonl pointer.csv r-table.txt"
        self.check(map(report, names.split()), [A])
        self.check([report("average-row.csv")], [A], warns="Average")
        self.check([report("numbered-header.csv")], [[[0, 1], *A]], warns="may be a header")
        self.check([report("remark.csv")], [[[0, 0], [10, 5], [20, 0]]])
        self.check([report("two-pairs-a-row.txt")], [[[10.5, 22.18], [52.1, 58.14], [90.22, 84.56]]], warns="pair")

    def test_several_curves(self) -> None:
        self.check(map(report, ["numbered-strokes.csv", "digitizer.csv", "gnuplot.dat"]), [A, B])
        self.check([report("pen-up-column.csv")], [A, B], warns="pen_down")
        self.check([report("quick-draw.ndjson")], [[[int(x), int(y)] for x, y in curve] for curve in (A, B, A, B)])
        higher = [[x, y + 100] for x, y in A]
        self.check([report("two-series.csv")], [A, higher])
        self.check([report("two-series.csv")], [higher], "--columns", "x,y2")

    def test_an_airfoil_loses_its_counts(self) -> None:
        text = report("lednicer.dat").decode()
        for way, warning in ((text, "since 34"), (text.replace("\n\n", "\n"), "since 34"), (text.replace("17.", "18.", 1), "though 34")):
            curves, said = self.read(way)
            self.assertEqual([(len(curve), curve[0], curve[-1][0]) for curve in curves], [(17, [0, 0], 1)] * 2)
            self.assertRegex(said, f"warning: .*counts of points, {warning}")
        square = "2,2\n0,0\n1,0\n1,1\n0,1\n"
        self.assertRegex(self.read(square)[1], "warning: .*put x,y above")
        self.check(["x,y\n" + square], [[[2, 2], [0, 0], [1, 0], [1, 1], [0, 1]]])

    def test_a_mark_that_may_part_thousands_is_a_warning(self) -> None:
        doubtful = ("950;900\n1.200;1.500\n", "950;900\n1,200;1,500\n", "950\t900\n1.200\t1.500\n")
        self.check(doubtful, [[[950, 900], [1.2, 1.5]]], warns="'1[.,]200' .* thousands")
        self.check(["950;900\n1.200;1.5\n", "950,900\n1.200,1.500\n", "950.0 900.0\n1.200 1.500\n"], [[[950, 900], [1.2, 1.5]]])
        self.check(["9,500;9,000\n1,200;1,500\n", "9.500 9.000\n1.200 1.500\n"], [[[9.5, 9], [1.2, 1.5]]])

    def test_a_number_that_is_skipped_is_a_warning(self) -> None:
        self.check(["5\n" + rows(SPACED)], [A], warns="skipped as a title")
        self.check(["x y\n" + rows("{i} {x} {y}", start=1)], [A], warns="rows' numbers")

    def test_longitude_is_x(self) -> None:
        curves, said = self.read(report("place.csv"))
        self.assertEqual(curves[0][0], [-0.09895, 51.005025])
        self.assertIn("--y-up", said)
        self.assertNotIn("--y-up", self.read(report("place.csv"), "--y-up")[1])

    def test_other_rows(self) -> None:
        self.check([report("path-data.txt")], [[[10, 50], [58, 14], [90, 22], [10, 50]]])
        self.refuses(report("wrapped.txt"), "HP-GL")
        table = json.loads(self.batten("flatten", REPORTS / "rising.csv", "--y-up", "--format", "json").stdout)
        self.assertEqual(table["curves"][0]["segments"][0][0], [100, 100])


class Columns(Reading):
    def test_names_of_axes(self) -> None:
        pairs = ("clientY,clientX pos_y,pos_x Y-Wert,X-Wert North,East ypos,xpos Position.Y,Position.X N,E "
                 "gaze_y,gaze_x Latitude,Longitude Hochwert,Rechtswert Y1,X1 YCoord,XCoord").split()
        self.check([f"t,{pair}\n" + rows("{i},{y},{x}") for pair in [*pairs, "Position (Y),Position (X)"]], [A])

    def test_the_plainest_names_win(self) -> None:
        others = "pageX,pageY,clientX,clientY pos_x,pos_y,x,y lon,lat,x,y x_err,y_err,x,y dX,dY,X,Y x2,z1,x,y"
        self.check([f"{names}\n" + rows("7,{i},{x},{y}") for names in others.split()], [A])

    def test_indexes_and_labels_are_passed_over(self) -> None:
        self.check([
            rows("P{i},{x},{y}"), rows("P{i} {x} {y}"), rows("{x};{y};corner {i}"), "Survey\n" + rows("P{i}\t{x}\t{y}"),
            "name,a,b\n" + rows("P{i},{x},{y}"), "index,time,value\n" + rows("{i},{x},{y}"),
            "id,x,y\n" + rows("{i},{x},{y}"), ",x,y\n" + rows("{i},{x},{y}"), '"x","y"\n' + rows('"{i}",{x},{y}'),
            "     x     y\n" + rows("{i}  {x}  {y}") + "\n[5 rows x 2 columns]\n", "   a  b\n" + rows("{i}  {x}  {y}"),
            "     [,1] [,2]\n" + rows("[{i},] {x} {y}", start=1), rows("[{i},] {x} {y}", start=1),
            ",0,1\n" + rows("{i},{x},{y}"), "   0  1\n" + rows("{i}  {x}  {y}"),
            "x,y,label\n" + "".join(f"{x},{y},{label}\n" for (x, y), label in zip(A, ["on", "off", "off", "on", "on"])),
            "label,x,y\n" + "".join(f"{label},{x},{y}\n" for (x, y), label in zip(A, ["", "max", "", "", "end"])),
            "name,x,y\n" + rows("mean,{x},{y}"), "North wing, East side\n" + rows(XY), "n,e\n" + rows(XY),
        ], [A])

    def test_a_numbered_header(self) -> None:
        dense = [[50 + i / 2 + 0.25, 20.5] for i in range(4)]
        self.check(["0,1\n" + rows(XY, dense)], [dense], warns="skipped as a header")
        self.check(["0,1\n0.5,0.875\n1,0.5\n"], [[[0, 1], [0.5, 0.875], [1, 0.5]]])

    def test_three_bare_columns_that_may_not_be_a_point(self) -> None:
        self.check([rows("{i},{x},{y}")], [[[i, *point] for i, point in enumerate(A)]], warns="--columns")
        self.check([rows("1,{x},{y}") + rows("2,{x},{y}", B)], [A, B], "--columns", "2,3")
        self.assertIn("state of the pen", self.read(rows("{x},{y},1") + rows("{x},{y},0", B))[1])

    def test_series_side_by_side(self) -> None:
        body = "".join(",".join(map(str, a + b)) + "\n" for a, b in zip(A, [*B, [], []]))
        self.check([names + "\n" + body for names in ("x,y,x,y", "X,Y,X.1,Y.1", "x,y,x2,y2")], [A, B])
        self.check([names + "\n" + body for names in ("x1,y1,x2,y2", "top x,top y,low x,low y")], [A, B], warns="--columns")
        self.check([body], [B], "--columns", "3,4")

    def test_chosen_columns(self) -> None:
        ways = ["Run 4\nload (N);Time;x;y\n" + rows("{y};{x};1;2"), "# load time z\n" + rows("{y} {x} 3"),
                json.dumps([{"load": y, "n": 1, "time": x} for x, y in A]),
                json.dumps({"load": columns(A)[1], "time": columns(A)[0], "x": [1]})]
        for choice in ("time,load", "time, 1"):
            self.check(ways[:2], [A], "--columns", choice)
        self.check(ways[2:3], [A], "--columns", "time,load")
        self.check(ways[3:], [A], "--columns", "time,load")
        self.check([rows("{y},7,{x},8"), json.dumps([[y, 7, x, 8] for x, y in A])], [A], "--columns", "3,1")
        self.check(["a,b,c\n1,2,3\n4,5,6\n"], [[[3, 1, 2], [6, 4, 5]]], "--columns", "c,a,b")
        self.write("in", "a,b,c,d\n3,0,0,0\n0,3,9,9\n")
        done = self.batten("spline", "in", "--basis", "hermite", "--columns", "c,d,a,b", "--format", "json")
        self.assertEqual(json.loads(done.stdout)["curves"][0]["segments"], [[[0, 0], [1, 0], [9, 8], [9, 9]]])

    def test_unclear_columns_name_the_option(self) -> None:
        for content in ("a,b,c\n1,2,3\n", "1,2,3,4\n", "x,y,x\n1,2,3\n", "1,a,2\n3,b,4\n", "[[1,2,3,4]]",
                        '[{"a":1,"b":2,"c":3}]', "t,x,value\n1,2,3\n", "a,1\nb,2\n", "x,y\n1,2\nx,y,z\n1,2,3\n"):
            self.refuses(content, "--columns")
        for choice in ("x", "x,", "x,y,x,y", "x,w", "0,1", "1,4", "x,y"):
            self.refuses("x,y,y\n1,2,3\n", "--columns", "--columns", choice)


class Curves(Reading):
    def test_a_column_that_names_the_curve(self) -> None:
        for name in ("stroke_id", "Path", "curveNo", "id", "label", "group", "trackid", "pen"):
            text = f"x,y,{name}\n" + rows("{x},{y},2") + rows("{x},{y},3", B)
            self.check([text], [A, B])
        self.check([text], [A + B], "--single")
        self.check([rows("upper,{x},{y}") + rows("lower,{x},{y}", B), json.dumps(records(A, stroke=0) + records(B, stroke=1)),
                    "stroke,x,y\n" + rows("a,{x},{y}", A[:1]) + rows(",{x},{y}", A[1:]) + rows("b,{x},{y}", B)], [A, B])

    def test_a_doubtful_column_of_curves_is_told_of(self) -> None:
        for values in ((0.5, 0.5, 0.6, 0.6, 0.6), (90, 91, 91, 92, 93), (0, 1, 0, 1, 0)):
            text = "x,y,track\n" + "".join(f"{x},{y},{value}\n" for (x, y), value in zip(A, values))
            self.assertRegex(self.read(text)[1], "note: .*'track'.*--single")

    def test_other_members_and_columns_leave_the_points_alone(self) -> None:
        self.check([json.dumps({"curves": [{"x": 5, "y": 7, "points": A}]}), "x,y,y'\n" + rows("{x},{y},1")], [A])
        self.check(["x,y,x1,y1,x2,y2\n" + rows("{x},{y},1,2,3,4"), "x,y,y2\n" + rows("{x},{y},1")], [A], "--single")

    def test_curves_whose_rows_take_turns(self) -> None:
        text = "track,x,y\n" + "".join(rows("a,{x},{y}", [a]) + rows("b,{x},{y}", [b]) for a, b in zip(A, B))
        self.check([text], [A[:3], B])

    def test_samples_read_back_as_their_curves(self) -> None:
        self.write("both", rows(XY) + "\n" + rows(XY, B))
        for kind in ("csv", "json"):
            curves, _ = self.read(self.batten("sample", "both", "--format", kind).stdout, "--strict")
            self.assertEqual([(curve[0], curve[-1]) for curve in curves], [(A[0], A[-1]), (B[0], B[-1])])

    def test_the_segments_of_one_sampled_curve_stay_one(self) -> None:
        self.write("one", rows(XY))
        curves, said = self.read(self.batten("sample", "one", "--format", "json").stdout)
        self.assertEqual(([(curve[0], curve[-1]) for curve in curves], "note" in said), ([(A[0], A[-1])], False))

    def test_states_of_the_pen(self) -> None:
        def table(name: str, first: object, middle: object, last: object) -> str:
            states = [state for curve in (A, B) for state in [first, *[middle] * (len(curve) - 2), last]]
            return f"x,y,{name}\n" + "".join(f"{x},{y},{state}\n" for (x, y), state in zip(A + B, states))

        self.check([table("pen_down", 0, 1, 1), table("pen", "up", "down", "down"), table("penUp", 0, 0, 1),
                    table("eos", 0, 0, 1), table("is_drawing", False, True, True), table("cmd", "M", "L", "L"),
                    table("type", "pointerdown", "pointermove", "pointerup"), table("move", 1, 0, 0)], [A, B])
        hover = "x,y,down\n0,0,0\n1,1,0\n" + rows("{x},{y},1") + "5,5,0\n6,6,0\n" + rows("{x},{y},1", B)
        self.check([hover], [A, B], warns="4 rows left out")
        self.check([table("pen_state", 3, 4, 5)], [A + B], warns="no state of a pen")
        self.check([table("button", 0, 0, 0)], [A + B])

    def test_rows_between_curves(self) -> None:
        gaps = ("NaN,NaN", "nan,nan", "NA,NA", "\nLower", "\nLower,", "Curve 2", "# stroke 2", ">", "\nLower\nx,y")
        self.check([f"Upper\nx,y\n{rows(XY)}{gap}\n{rows(XY, B)}" for gap in gaps], [A, B])
        self.check([f"Stroke 1\n{rows(SPACED)}Stroke 2\n{rows(SPACED, B)}", f'"a"\n{rows(SPACED)}\n\n"b"\n{rows(SPACED, B)}',
                    f"x,y\n{rows(XY)}y,x\n{rows('{y},{x}', B)}", json.dumps([*A, [math.nan] * 2, *B]),
                    json.dumps([*A, None, *B]), f"NaN NaN\n{rows(SPACED)}NaN NaN\n{rows(SPACED, B)}"], [A, B])
        self.check([f"{rows(XY)}Lower\n{rows(XY, B)}"], [A, B], warns="title")
        self.check([f"n,x,y\n{rows('{i},{x},{y}')}\nMin,1,2\nMax,3,4\n", f"{rows(XY)}Total,7\n"], [A], warns="summary")
        for bad in ("abc,def", "7", "...", "n/a,2"):
            self.refuses(f"{rows(XY)}{bad}\n{rows(XY, B)}", ":6: ")

    def test_doubled_line_ends(self) -> None:
        text = rows(XY) + "\n" + rows(XY, B)
        self.check([text.replace("\n", "\r\r\n"), text.replace("\n", "\r\r\n").encode("utf-16")], [A, B])
        self.check([text.replace("\n", "\n\n")], [A, B], warns="blank line follows every row")
        self.check([rows(XY + "\n\n", B)], [[point, point] for point in B])

    def test_a_dot_among_strokes_survives_a_spline(self) -> None:
        self.write("in", rows(XY, A[:4]) + "\n5,6\n\n" + rows(XY, A[1:]))
        for options in ([], ["--closed"], ["--basis", "bspline"], ["--basis", "bezier"], ["--alpha", 0.5], ["--function"]):
            table = json.loads(self.batten("spline", "in", "--format", "json", "--strict", *options).stdout)
            self.assertEqual([len(table["curves"]), table["curves"][1]["segments"]], [3, [[[5, 6]] * 4]])
        self.assertIn("has 1 point", self.batten("spline", "-", input="5,6\n", status=1).stderr)


class Syntaxes(Reading):
    def test_brackets(self) -> None:
        pairs = [tuple(point) for point in A]
        self.check([
            str(pairs), f"points = {pairs};", rows("P{i} = ({x}, {y})"), "Points (mm)\n" + rows("{i}: [{x}, {y}],"),
            "[" + rows(" [{x}  {y} ]") + "]", "array([" + rows("[{x}, {y}],") + "], dtype=float32)",
            "[" + rows("(np.float64({x}), np.float64({y})),") + "]", "[" + rows("array([{x}, {y}]),") + "]",
            "{" + rows("{{{x}, {y}}}, // next") + "}", "[" + rows("{x} {y};") + "]", rows("Point(y={y}, x={x})"),
            "[" + rows("{{y: {y}, x: {x}}},") + "]", str(records(A, note="it's")), rows("({x}; {y})").replace(".", ","),
            rows("({x},{y}) --").replace("\n", " "), "x = {}\ny = {}\n".format(*columns(A)), lines(A),
            rows('"({x}, {y})"'),
        ], [A])
        self.check([rows("({x}, {y})") + gap + rows("({x}, {y})", B) for gap in ("\n", "Lower\n")], [A, B])
        self.check(["Size (100, 80)\n" + rows(SPACED), "Open (title\n" + rows(SPACED)], [A])
        self.refuses("[[1. 2.]\n ...\n [3. 4.]]", ":2: points were left out")
        self.refuses("(1, 2)\n(3, 4)\n(5, 6", "before a bracket is closed")
        self.refuses("\uff081, 2\uff09\n(3, 4)\n(5, 6)\n", "no row has numbers")
        self.refuses("(1, 2)\n(3,, 4)\n", ":2: ")
        self.refuses("(1, 2)\n(3, 4mm)\n", ":2: .*'4mm'")

    def test_json(self) -> None:
        xs, ys = columns(A)
        self.check(map(json.dumps, [
            {"x": dict(enumerate(xs)), "y": dict(enumerate(ys))}, dict(enumerate(records(A))),
            {"columns": ["y", "x"], "index": [0, 1, 2, 3, 4], "data": [point[::-1] for point in A]},
            [["y", "x"], *[point[::-1] for point in A]], {"size": [9, 9], "outline": A},
            [{"lat": str(y), "lng": str(x)} for x, y in A], A[:2] + records(A[2:]),
            [{"Y": ys[0], "X": xs[0]}, *records(A[1:3]), *A[3:]],
        ]), [A])
        self.check([
            json.dumps({"strokes": [{"color": "red", "points": records(curve, time=1)} for curve in (A, B)]}),
            json.dumps({"data": [dict(zip("xy", columns(curve)), type="scatter") for curve in (A, B)]}),
            lines([A, B]), lines(records(A)) + "\n" + lines(records(B)),
            lines({"word": "w", "drawing": [[*columns(curve), list(range(len(curve)))]]} for curve in (A, B)),
        ], [A, B])
        self.check([json.dumps([columns(B), columns(A)])], [B, A], warns="all x, then all y")
        self.refuses('{"x": [1, 2, 3], "y": [1, 2]}', "no value for y")
        self.refuses('[{"x": 1, "y": 2}, {"a": 1}]', "a point with x and y")

    def test_geojson(self) -> None:
        shapes = [{"type": "MultiLineString", "coordinates": [A, B]}, None, {"type": "Point", "coordinates": [1, 2]},
                  {"type": "GeometryCollection", "geometries": [{"type": "MultiPolygon", "coordinates": [[B + B[:1]]]}]}]
        features = [{"type": "Feature", "properties": {"x": 1}, "geometry": shape} for shape in shapes]
        ways = [json.dumps({"type": "FeatureCollection", "bbox": [0, 0, 1, 1], "features": features}), lines(features)]
        self.check(ways, [A, B, [[1, 2], [1, 2]], B + B[:1]])
        table = json.loads(self.batten("convert", "in", "--format", "json").stdout)
        self.assertEqual([curve["closed"] for curve in table["curves"]], [False, False, False, True])

    def test_path_data(self) -> None:
        ways = ["M1 2L4 6", "m1,2 3,4", 'd="M 1 2 l 3 4"\n', "M 1 2\r\nL 4 6\r\n".encode("utf-16")]
        self.check(ways, [[[1, 2], [4, 6]]])
        self.check(ways[:1], [[[1, 2], [4, 6]]], "--y-up", "--unit", "cm")
        self.check(["M6 1.0\n" + rows(SPACED), "M6\n" + rows(SPACED)], [A])
        self.refuses("M1 2L4 6\nL7", ":2: the path data breaks off at 'L7'")

    def test_random_strokes_read_alike_in_every_layout(self) -> None:
        for seed in range(10):
            rng = random.Random(seed)
            strokes = [[[round(rng.uniform(-99, 99), 2) for _ in "xy"] for _ in range(rng.randint(2, 6))]
                       for _ in range(rng.randint(1, 4))]
            self.check([
                "y,stroke,x\n" + "".join(rows(f"{{y}},{n},{{x}}", stroke) for n, stroke in enumerate(strokes)),
                "NaN\tNaN\n".join(rows("{x}\t{y}", stroke) for stroke in strokes),
                str([[tuple(point) for point in stroke] for stroke in strokes]),
                json.dumps({"drawing": [columns(stroke) for stroke in strokes]}),
                lines(record for n, stroke in enumerate(strokes) for record in records(stroke, path=n)),
                "".join("M" + rows(SPACED, stroke) for stroke in strokes).replace("\n", " "),
            ], strokes)


main()
