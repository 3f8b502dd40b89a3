"""The one reading of the data, which validation, the tasks, editing and the site all ask."""
