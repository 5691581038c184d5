"""A contest as the web desk sees it, whether its logs came by mail or were dropped on the page."""
