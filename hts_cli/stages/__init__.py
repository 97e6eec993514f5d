"""What each subcommand does to a work directory; the only code that knows its layout."""
