/** The files in ../css as one text. bundle.py defines it. */
declare const STYLE_SHEET: string;
