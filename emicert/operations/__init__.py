"""Running the product: health, logs, backups and checks of stored data."""
