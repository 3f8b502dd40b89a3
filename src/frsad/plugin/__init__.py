"""What rdflib loads through entry points."""
