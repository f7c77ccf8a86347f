"""An independent rotor model: textbook beam elements, in x and y, on a mesh.

Each node has x, its slope, y and its slope. The pedestals' x and y follow the nodes.
"""

import numpy as np
import scipy.linalg

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2


def _element(length, bending, shear_ratio):
    """Deflection and slope shapes at the Gauss points, and the stiffness matrix."""
    t, p, h = _POINTS, shear_ratio, length
    deflection = np.array(
        [
            1 - 3 * t**2 + 2 * t**3 + p * (1 - t),
            h * (t - 2 * t**2 + t**3 + p * (t - t**2) / 2),
            3 * t**2 - 2 * t**3 + p * t,
            h * (t**3 - t**2 - p * (t - t**2) / 2),
        ]
    )
    slope = np.array(
        [
            6 * (t**2 - t) / h,
            1 - 4 * t + 3 * t**2 + p * (1 - t),
            6 * (t - t**2) / h,
            3 * t**2 - 2 * t + p * t,
        ]
    )
    stiffness = np.array(
        [
            [12, 6 * h, -12, 6 * h],
            [6 * h, (4 + p) * h**2, -6 * h, (2 - p) * h**2],
            [-12, -6 * h, 12, -6 * h],
            [6 * h, (2 - p) * h**2, -6 * h, (4 + p) * h**2],
        ]
    )
    return deflection / (1 + p), slope / (1 + p), stiffness * bending / (h**3 * (1 + p))


class Mesh:
    """No element is longer than the shaft divided by `elements`."""

    def __init__(self, rotor, elements):
        self.rotor, material = rotor, rotor.material
        joints = np.cumsum([0, *(segment.length for segment in rotor.segments)])
        spread = (*rotor.eccentricities, *rotor.bows)
        points = (*rotor.disks, *rotor.bearings, *rotor.planes, *rotor.sensors, *rotor.unbalances)
        marks = [*joints, *(p.z for p in points + spread), *(p.z + p.length for p in spread)]
        marks = np.unique(np.round(marks, 9))
        counts = np.ceil(np.diff(marks) / joints[-1] * elements - 1e-9).astype(int)
        runs = map(np.linspace, marks, marks[1:], counts + 1)
        self.z = np.r_[0, np.concatenate([run[1:] for run in runs])]
        self.size = 4 * len(self.z) + 2 * len(rotor.pedestals)
        self.mass, self.lateral, self.gyroscopic, self.elastic, self.turning = np.zeros(
            (5, self.size, self.size)
        )
        self._elements = []
        for node, length in enumerate(np.diff(self.z)):
            segment = rotor.segments[np.searchsorted(joints[1:-1], self.z[node] + length / 2)]
            outer, inner, nu = segment.outer_diameter, segment.inner_diameter, material.poisson
            area, moment = np.pi * (outer**2 - inner**2) / 4, np.pi * (outer**4 - inner**4) / 64
            m2 = (inner / outer) ** 2
            kappa = 6 * (1 + nu) / (7 + 6 * nu + (20 + 12 * nu) * m2 / (1 + m2) ** 2)
            ratio = 24 * (1 + nu) * moment / (kappa * area * length**2)
            shape, slope, stiffness = _element(
                length, material.youngs_modulus * moment, ratio * (rotor.beam.value == "timoshenko")
            )
            line = material.density * area * length * _WEIGHTS * shape
            rotary = material.density * moment * length * (_WEIGHTS * slope) @ slope.T
            x = 4 * node + np.array([0, 1, 4, 5])
            self._add(x, line @ shape.T, rotary, 2 * rotary, stiffness)
            self._elements.append((x, self.z[node] + length * _POINTS, line, stiffness))
        for disk in rotor.disks:
            tilt = np.diag([0, 1.0])
            inertias = disk.diametral_inertia * tilt, disk.polar_inertia * tilt
            self._add(self.x(disk.z) + np.arange(2), np.diag([disk.mass, 0]), *inertias, 0 * tilt)

    def _add(self, x, lateral, rotary, polar, stiffness):
        for own, other, sign in ((x, x + 2, 1), (x + 2, x, -1)):
            self.lateral[np.ix_(own, own)] += lateral
            self.mass[np.ix_(own, own)] += lateral + rotary
            self.elastic[np.ix_(own, own)] += stiffness
            self.gyroscopic[np.ix_(own, other)] += sign * polar
            self.turning[np.ix_(own, other)] += sign * stiffness

    def x(self, z):
        return 4 * int(np.abs(self.z - z).argmin())

    def pedestal(self, z):
        found = [i for i, each in enumerate(self.rotor.pedestals) if abs(each.z - z) < 1e-9]
        return 4 * len(self.z) + 2 * found[0] + np.arange(2) if found else None

    def matrices(self, rpm):
        spin, material = rpm * np.pi / 30, self.rotor.material
        mass = self.mass.copy()
        damping = (
            spin * self.gyroscopic
            + material.internal_damping * self.elastic
            + material.external_damping * self.lateral
        )
        stiffness = self.elastic + material.internal_damping * spin * self.turning
        for bearing in self.rotor.bearings:
            shaft, base = self.x(bearing.z) + np.array([0, 2]), self.pedestal(bearing.z)
            ends = [(shaft, 1)] + ([] if base is None else [(base, -1)])
            for matrix, kind in ((stiffness, "k"), (damping, "c")):
                film = np.reshape(coefficients(bearing, kind, rpm), (2, 2))
                for rows, one in ends:
                    for columns, other in ends:
                        matrix[np.ix_(rows, columns)] += one * other * film
        for each in self.rotor.pedestals:
            base = self.pedestal(each.z)
            mass[base, base] += each.mass
            stiffness[base, base] += each.kxx, each.kyy
            damping[base, base] += each.cxx, each.cyy
        return mass, damping, stiffness

    def roots(self, rpm, shift=50.0):
        mass, damping, stiffness = self.matrices(rpm)
        shifted = stiffness + shift * damping + shift**2 * mass
        lower = -np.linalg.solve(shifted, np.hstack([shift * mass, damping + 2 * shift * mass]))
        upper = np.eye(self.size, 2 * self.size, self.size)
        inverse = scipy.linalg.eigvals(np.vstack([upper, shift * lower]))
        return shift * (1 + 1 / inverse[np.abs(inverse) > 1e-9])

    def response(self, rpm):
        """Each sensor's amplitude × exp(j lag), under the rotor's own unbalance and bow."""
        spin, forces = rpm * np.pi / 30, np.zeros(self.size, complex)

        def turned(size, degrees):
            return size * np.exp(-1j * np.radians(degrees))

        def push(x, force):
            forces[x] += force
            forces[x + 2] -= 1j * force

        for each in self.rotor.unbalances:
            push(self.x(each.z), spin**2 * turned(each.amount, each.angle_deg))
        for x, z, line, stiffness in self._elements:
            for each in self.rotor.eccentricities:
                if each.z < z[0] < each.z + each.length:
                    first = turned(each.offset, each.angle_deg)
                    last = turned(each.end_offset, each.end_angle_deg)
                    push(x, spin**2 * line @ (first + (last - first) * (z - each.z) / each.length))
            for each in self.rotor.bows:
                if each.z < z[0] < each.z + each.length:
                    t = (self.z[x[::2] // 4] - each.z) / each.length
                    bent = np.column_stack([4 * t * (1 - t), (4 - 8 * t) / each.length]).ravel()
                    push(x, stiffness @ bent * turned(each.sag, each.angle_deg))
        mass, damping, stiffness = self.matrices(rpm)
        motion = np.linalg.solve(stiffness + 1j * spin * damping - spin**2 * mass, forces)
        readings = []
        for sensor in self.rotor.sensors:
            along, base = int(sensor.direction.value == "y"), self.pedestal(sensor.z)
            shaft = motion[self.x(sensor.z) + 2 * along]
            held = 0 if base is None else motion[base[along]]
            readings.append(
                {"shaft": shaft, "pedestal": held}.get(sensor.reads.value, shaft - held)
            )
        return np.conj(readings)


def coefficients(bearing, kind, rpm):
    values = [getattr(bearing, kind + pair) for pair in ("xx", "xy", "yx", "yy")]
    return [np.interp(rpm, bearing.rpm, v) if np.ndim(v) else v + 0 * rpm for v in values]
