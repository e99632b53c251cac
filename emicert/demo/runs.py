"""Simulated chamber files, so that no fictional product borrows a real specimen's measurements."""

import csv
import io
import zlib

import numpy as np

from accounts.models import User
from emissions.compounds import HCHO, TVOC, TVOC_PARTS
from emissions.measurements import TvocDefinition
from emissions.models import Commission
from emissions.quality_control import Blank, QualityControl
from emissions.services.chamber_tests import upload_test
from emissions.services.drafts import ChamberSettings, Entry
from fitting.decay import chamber_concentration

LOADING, AIR_CHANGE = 0.4, 0.5
_TIMES_H = np.array([*range(2, 25, 2), *range(28, 49, 4)], dtype=float)
_SHARES = {"toluene": 0.55, "ethylbenzene": 0.1, "m,p-xylene": 0.23, "o-xylene": 0.12}
_NOT_DETECTED = "<0.0001"
EXAMPLE_QUALITY_CONTROL = QualityControl(
    blank=[Blank(HCHO, 0.8), Blank(TVOC, 4.1), Blank("toluene", 0.5, detected=False)],
    calibration=[[50, 1030], [200, 3985], [500, 10090], [1000, 19910], [2000, 40150], [3000, 59940]],
    recovery=[[500, 487]],
    precision=[5.1, 4.8, 5.3, 4.9, 5.0, 5.2, 4.7],
    detection_limit=[2.1, 1.8, 2.3, 1.9, 2.0, 2.2, 1.7],
    detection_limit_repeat=[2.0, 2.2, 1.8, 2.1, 1.9, 2.4, 2.0],
)


def upload_simulated_run(analyst: User, commission: Commission, hcho_rate: float, tvoc_rate: float) -> None:
    tvoc = commission.scheme_version.scheme.tvoc_definition
    content = simulated_run(seed=commission.material.name_en, hcho_rate=hcho_rate, tvoc_rate=tvoc_rate, tvoc=tvoc)
    settings = ChamberSettings(
        loading_m2_m3=LOADING,
        air_change_per_h=AIR_CHANGE,
        temperature_c=25,
        relative_humidity_pct=50,
        tvoc_definition=tvoc,
    )
    upload_test(
        actor=analyst,
        commission=commission,
        content=content,
        file_name="simulated-run.csv",
        entry=Entry(settings=settings),
    )


def simulated_run(*, seed: str, hcho_rate: float, tvoc_rate: float, tvoc: TvocDefinition) -> bytes:
    """A CSV of concentrations whose rates at 48 h are near those given."""
    random = np.random.default_rng(zlib.crc32(seed.encode()))

    def concentrations(rate: float) -> np.ndarray:
        fast, slow = random.uniform(0.15, 0.35), random.uniform(0.008, 0.02)
        parameters = {"ef1": rate * random.uniform(3, 9), "k1": fast, "ef2": rate * np.exp(48 * slow), "k2": slow}
        curve = chamber_concentration(
            "double_exponential", parameters, _TIMES_H, loading_m2_m3=LOADING, air_change_per_h=AIR_CHANGE
        )
        return curve * random.lognormal(0, 0.04, _TIMES_H.size)

    detected = {compound: concentrations(tvoc_rate * share) for compound, share in _SHARES.items()}
    detected[TVOC] = np.sum(list(detected.values()), axis=0)
    detected[HCHO] = concentrations(hcho_rate)
    compounds = [*TVOC_PARTS[tvoc], TVOC, HCHO]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["Time (h)", *(f"{compound} (mg/m3)" for compound in compounds)])
    for row, time_h in enumerate(_TIMES_H):
        values = (
            f"{detected[c][row]:.4f}" if c in detected and detected[c][row] >= 0.0001 else _NOT_DETECTED
            for c in compounds
        )
        writer.writerow([f"{time_h:g}", *values])
    return text.getvalue().encode()
