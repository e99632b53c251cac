"""An application of a test's own, so that it changes no case of the shared demo."""


def apply_for(maker, name):
    maker.page.goto("/workspace/")
    maker.press("Apply for a label")
    maker.fill("Name in English", name)
    maker.page.get_by_label("Category").select_option("wall")
    maker.tick("Dry, such as")
    maker.press("Save and continue")
    maker.tick("Example Testing Laboratory")
    maker.press("Save and continue")
    name_the_factory(maker)
    upload_documents(maker)
    maker.press("Continue")
    maker.press("Send the application")
    return maker.page.url


def name_the_factory(maker):
    maker.fill("Name of the factory", "Example Works")
    maker.tick("I accept the certification agreement")
    maker.press("Save and continue")


def choose_file(person, name, content):
    person.page.set_input_files(
        "[name=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def upload_documents(maker):
    for _ in range(3):
        choose_file(maker, "文件.pdf", b"%PDF-1.4")
        maker.press("Upload")
