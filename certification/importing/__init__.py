"""Labels that were issued elsewhere: reading their list, bringing them in, and handing them to their holders."""
