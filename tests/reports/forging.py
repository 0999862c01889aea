"""Changing a pack's files, and the hashes that would show it."""

import hashlib
import json

from valuation.review.chain import Entry


def sha(content):
    return hashlib.sha256(content).hexdigest()


def edit(files, name, change):
    document = json.loads(files[name])
    change(document)
    files[name] = json.dumps(document).encode()


def list_again(files):
    hashes = {name: sha(content) for name, content in files.items() if name != "manifest.json"}
    edit(files, "manifest.json", lambda manifest: manifest.update(files=hashes))


def seal_again(files):
    def seal(trail):
        trail[-1]["after"]["files"] = {name: sha(files[name]) for name in trail[-1]["after"]["files"] if name in files}
        del trail[-1]["hash"]
        trail[-1]["hash"] = Entry(**trail[-1]).hash

    edit(files, "trail.json", seal)
    list_again(files)


def hash_again(files):
    """All that someone would do who knows the format."""
    hashes = {"input_hash": sha(files["input.json"]), "result_hash": sha(files["result.json"])}
    edit(files, "submission.json", lambda submission: submission.update(hashes))
    edit(files, "decisions.json", lambda each: each[0].update(submission_hash=sha(files["submission.json"])))
    seal_again(files)
