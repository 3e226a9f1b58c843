"""Writes and reads the files in a test's directory."""


def put(path, text):
    path.with_suffix(".new").write_text(f"{text}\n")
    path.with_suffix(".new").rename(path)


def write_tree(root, files):
    root.mkdir()
    for path, text in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text + "\n")
    return root


def write(system, path, content):
    (system.directory / path).parent.mkdir(parents=True, exist_ok=True)
    (system.directory / path).write_bytes(content)


def files_of(system):
    return {path: path.read_bytes() for path in system.directory.glob("**/*.conf*")
            if path.is_file()}
