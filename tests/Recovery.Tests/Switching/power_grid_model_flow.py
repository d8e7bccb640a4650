"""Solves each components.csv that is named with power-grid-model, and prints the results as JSON.

A row with an impedance becomes a line or a transformer. Rows with none that are linked become one node.
A network with no solution gives null.
"""

import csv
import json
import math
import sys
from collections import defaultdict

from power_grid_model import CalculationMethod, PowerGridModel, initialize_array
from power_grid_model.errors import IterationDiverge

HERTZ = 50
STIFF_SOURCE_VA = 1e16
TAP_STEPS = 4


def number(row, column, default=0.0):
    return float(row[column]) if row.get(column) else default


def is_set(row, column):
    return row.get(column, "").lower() == "true"


def is_branch(row):
    return number(row, "r_ohm") != 0 or number(row, "x_ohm") != 0


class Network:
    def __init__(self, path):
        with open(path, encoding="utf-8-sig", newline="") as file:
            self.rows = {row["id"]: row for row in csv.DictReader(file) if not is_set(row, "open")}
        self.links = defaultdict(list)
        for name, row in self.rows.items():
            for other in row["connects_to"].split("|"):
                if other in self.rows:
                    self.links[name].append(other)
                    self.links[other].append(name)
        self.tables = defaultdict(list)
        self.count = 0
        self.node_of = {}
        self.volts = {}
        self.branches = {}
        for name, row in self.rows.items():
            if not is_branch(row) and name not in self.node_of:
                self.merge(name)
        for name, row in self.rows.items():
            if is_branch(row):
                self.add_branch(name, row)
            else:
                self.add_appliances(self.node_of[name], row)

    def add(self, table, **values):
        self.count += 1
        self.tables[table].append({"id": self.count, **values})
        return self.count

    def add_node(self, kv):
        node = self.add("node", u_rated=1000 * kv)
        self.volts[node] = 1000 * kv
        return node

    def merge(self, first):
        names = [first]
        for name in names:
            names += [other for other in self.links[name] if not is_branch(self.rows[other]) and other not in names]
        node = self.add_node(max(number(self.rows[name], "kv") for name in names) or 1)
        self.node_of.update(dict.fromkeys(names, node))

    def add_appliances(self, node, row):
        if is_set(row, "source"):
            self.add("source", node=node, status=1, u_ref=number(row, "voltage_pu", 1), sk=STIFF_SOURCE_VA)
        if number(row, "kw") or number(row, "kvar"):
            watts, vars_ = 1000 * number(row, "kw"), 1000 * number(row, "kvar")
            self.add("sym_load", node=node, status=1, type=0, p_specified=watts, q_specified=vars_)
        if number(row, "charging_kvar"):
            self.add("shunt", node=node, status=1, g1=0, b1=1000 * number(row, "charging_kvar") / self.volts[node] ** 2)

    def add_branch(self, name, row):
        ends = [self.node_of[other] for other in self.links[name]]
        own_volts = 1000 * number(row, "kv") or self.volts[ends[0]]
        while len(ends) < 2:
            ends.append(self.add_node(own_volts / 1000))
        if is_set(row, "source"):
            # A source with an impedance is a stiff one behind a line.
            self.add_appliances(ends[-1], row)
        high, low = sorted(ends, key=lambda node: -self.volts[node])
        terminals = {"from_node": high, "to_node": low, "from_status": 1, "to_status": 1}
        ohms = complex(number(row, "r_ohm"), number(row, "x_ohm"))
        rating = 1000 * number(row, "rating_kva", 1000)
        tap = number(row, "tap_ratio", 1)
        volts = self.volts[high]
        if volts == self.volts[low] and tap == 1:
            ohms *= (volts / own_volts) ** 2
            farads = 1000 * number(row, "charging_kvar") / (2 * math.pi * HERTZ * volts**2)
            amperes = rating / (math.sqrt(3) * volts)
            branch = self.add("line", **terminals, r1=ohms.real, x1=ohms.imag, c1=farads, tan1=0, i_n=amperes)
        else:
            per_unit = ohms * rating / own_volts**2
            branch = self.add(
                "transformer",
                **terminals,
                u1=volts, u2=self.volts[low], sn=rating, uk=abs(per_unit), pk=per_unit.real * rating, i0=0, p0=0,
                winding_from=1, winding_to=1, clock=0,
                tap_side=1, tap_pos=TAP_STEPS if tap > 1 else -TAP_STEPS, tap_nom=0, tap_min=-9, tap_max=9,
                tap_size=abs(tap - 1) * self.volts[low] / TAP_STEPS,
            )
        self.branches[branch] = (name, rating, high, low)

    def solve(self):
        arrays = {}
        for table, records in self.tables.items():
            arrays[table] = initialize_array("input", table, len(records))
            for column in records[0]:
                arrays[table][column] = [record[column] for record in records]
        try:
            solved = PowerGridModel(arrays, system_frequency=HERTZ).calculate_power_flow(
                calculation_method=CalculationMethod.newton_raphson, error_tolerance=1e-7, max_iterations=50
            )
        except IterationDiverge:
            return None
        voltages = {int(node["id"]): float(node["u_pu"]) for node in solved["node"] if node["energized"]}
        loadings = {}
        losses = 0.0
        for table in ("line", "transformer"):
            for branch in solved.get(table, []):
                name, rating, high, low = self.branches[int(branch["id"])]
                losses += float(branch["p_from"] + branch["p_to"]) / 1000
                if branch["energized"] and number(self.rows[name], "rating_kva"):
                    # power-grid-model rates a transformer by power, so its loading is made from its currents.
                    current = max(branch["i_from"] * self.volts[high], branch["i_to"] * self.volts[low])
                    loadings[name] = float(branch["loading"] if table == "line" else math.sqrt(3) * current / rating)
        return {
            "voltages": {name: voltages[node] for name, node in self.node_of.items() if node in voltages},
            "loadings": loadings,
            "losses_kw": losses,
        }


json.dump([Network(path).solve() for path in sys.argv[1:]], sys.stdout)
