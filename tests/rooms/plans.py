import numpy as np


def level(found, compound, time_h, bound="concentration"):
    curves = found["compounds"][compound]
    return np.interp(time_h, curves["time_h"], curves[bound])


def said(found):
    return " ".join([found["headline"], *found["explanation"], *found["advice"]])
