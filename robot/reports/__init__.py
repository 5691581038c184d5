"""Results as text, HTML, XLSX and PDF."""
