"""Made-up exports in each instrument's layout. `peaks` maps a compound to its amount, or to None if not found."""


def batch_table(injections, columns=("RT", "Resp.", "Calc. Conc.", "Final Conc.")):
    """Each injection is (name, type, peaks), or (name, type, peaks, dilution)."""
    compounds = list(injections[0][2])
    groups = ["Sample", *[""] * 7]
    headings = ["", "", "Name", "Data File", "Type", "Level", "Acq. Date-Time", "Dil."]
    for compound in compounds:
        groups += [f'"{compound} Method"', f'"{compound} Results"', *[""] * (len(columns) - 1)]
        groups += ["Qualifier (92.0) Results", ""]
        headings += ["Exp. Conc.", *columns, "Ratio", "Resp."]
    lines = [[*groups, "Toluene-d8 (ISTD) Results", ""], [*headings, "RT", "Resp."]]
    for number, (name, kind, peaks, *dilution) in enumerate(injections):
        dilution = dilution[0] if dilution else 1
        cells = ["!", "", name, f"run{number}.d", kind, "", f"3/25/2026 1:{number:02} PM", dilution]
        for amount in peaks.values():
            found = {}
            if amount is not None:
                found = {"RT": 7.25, "Resp.": round(amount * 900), "Calc. Conc.": f"{amount:.4f}"}
                found["Final Conc."] = f"{amount * dilution:.4f}"
            cells += [amount if kind in ("Cal", "QC") else "", *(found.get(column, "") for column in columns), 61.5, 77]
        lines.append([*cells, 7.11, 501234])
    return "\r\n".join(",".join(map(str, line)) for line in lines).encode()


def long_report(rows):
    """Each row is (sample, compound, calculated, final, dilution, compound type)."""
    lines = [
        "Batch Name,Chamber 2,,,,,,,",
        "Batch State,Processed,,,,,,,",
        ",,,,,,,,",
        "SampleID,SampleName,Compound,CalculatedConcentration,FinalConcentration,Dilution,DataFileName,AcqDateTime,"
        "CompoundType",
    ]
    for sample, compound, calculated, final, dilution, kind in rows:
        lines.append(f'4,{sample},"{compound}",{calculated},{final},{dilution},0325_04.D,3/25/2026 16:05,{kind}')
    return "\n".join(lines).encode()


def gcms_injection(name, peaks, unit="ng", hits=()):
    lines = [
        "[Header]",
        f"Data File Name\tD:\\Chamber\\{name}.qgd",
        "Output Date\t3/26/2026",
        "",
        "[MS Quantitative Results]",
        f"# of IDs\t{len(peaks) + 1}",
        "ID#\tName\tType\tISTD Group#\tMass\tRet.Time\tArea\tHeight\tConc.\tCalibration Curve\t1st\tConstant\tUnit",
        f"1\tFluorobenzene\tISTD\t1\t96.00\t5.120\t80211\t9021\t50\tDefault\t0\t0\t{unit}",
    ]
    for number, (compound, amount) in enumerate(peaks.items(), 2):
        found = f"7.250\t52011\t8120\t{amount}\tLinear\t0.0213\t0\t{unit}\t"
        lines.append(f"{number}\t{compound}\tTarget\t1\t91.00\t{'No peak is found.' if amount is None else found}")
    lines += ["", "[MS Similarity Search Results for Spectrum Process Table]", "# of Spectra\t2"]
    lines += ["Spectrum#\tHit #\tSI\tCAS #\tName", *("\t".join(map(str, hit)) for hit in hits), "", ""]
    return "\r\n".join(lines).encode("cp1252")


def labsolutions_injection(name, peaks, kind="0:Unknown", dilution=1, sample_amount=1, applied=True):
    """`peaks` holds what the line gives. `applied` says whether the method then uses the two factors."""
    lines = [
        "[Header]",
        "Application Name\tLabSolutions",
        "Data File Name\tC:\\Data\\0325_007.lcd",
        "",
        "[Sample Information]",
        "Acquired\t25/03/2026 17:08:21",
        f"Sample Type\t{kind}",
        f"Sample Name\t{name}",
        "Sample ID\t",
        f"Sample Amount\t{sample_amount}",
        f"Dilution Factor\t{dilution}",
        "",
        "[Peak Table(Detector A)]",
        "# of Peaks\t1",
        "Peak#\tR.Time\tArea\tConc.\tID#\tName",
        "1\t2.105\t9120331\t0.000\t\t",
        "",
        "[Compound Results(Detector A)]",
        f"# of IDs\t{len(peaks)}",
        "ID#\tName\tR.Time\tArea\tHeight\tConc.\tCurve\t1st\tConstant\tConc. %",
    ]
    for number, (compound, amount) in enumerate(peaks.items(), 1):
        shown = (amount or 0) * (dilution / sample_amount if applied else 1)
        peak = f"4.310\t{amount * 2e5:.0f}\t9120" if amount else "0.000\t0\t0"
        lines.append(f"{number}\t{compound}\t{peak}\t{shown:.3f}\tLinear\t2.000000e+005\t0.000000e+000\t61.204")
    return "\n".join([*lines, "", ""]).encode()


def browser_table(injections):
    """Each injection is (name, type, peaks)."""
    lines = []
    for number, compound in enumerate(injections[0][2], 1):
        lines += [f"ID#\t{number}", f"Name\t{compound}"]
        lines.append("\tData Filename\tSample Name\tSample ID\tSample Type\tRet. Time\tArea\tConc.\tStd. Conc.")
        for place, (name, kind, peaks) in enumerate(injections, 1):
            amount = peaks[compound]
            found = "-----\t-----\t-----" if amount is None else f"4.310\t{amount * 2e5:.0f}\t{amount}"
            nominal = amount if kind.startswith("Standard") else "-----"
            lines.append(f"{place}\t0325_{place:03}.lcd\t{name}\t\t{kind}\t{found}\t{nominal}")
        lines += ["\tAverage\t\t\t\t4.310\t90211\t77.7\t", "\t%RSD\t\t\t\t0.312\t20.5\t88.8\t", ""]
    return "\n".join(lines).encode()
