from io import BytesIO

from PIL import Image


def picture(file_format="PNG", size=(8, 8), mode="RGB"):
    file = BytesIO()
    Image.new(mode, size, "teal").save(file, file_format)
    return file.getvalue()
