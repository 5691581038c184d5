"""The public pages and the judges' desk. Views are thin: they call the service, and render templates/web."""
