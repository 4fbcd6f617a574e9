"""What one column holds: times, dates or statuses, each cell understood."""
