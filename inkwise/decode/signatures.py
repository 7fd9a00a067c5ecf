"""How files of each format begin."""

TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
RASTER = (b"\xff\xd8\xff", b"\x89PNG", b"\0\0\0\x0cjP", b"\xff\x4f\xff\x51", b"GIF87a", b"GIF89a")
PDF = b"%PDF-"
ALL = (*TIFF, *RASTER, PDF)
