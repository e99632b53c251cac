"""A laboratory's own work: its equipment, jobs, quality control, instruments' exports and reports."""
