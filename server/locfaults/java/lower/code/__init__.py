"""The rules for Java. They reach those for JML only through `Context.lower`."""
