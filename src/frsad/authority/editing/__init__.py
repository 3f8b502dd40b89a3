"""Jobs that write the input out again in another form."""
