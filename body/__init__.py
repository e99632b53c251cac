"""The certification body that runs the site: its name, logo, contact and terms."""
