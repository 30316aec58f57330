"""From text, workbooks and frames to cells under a header."""
