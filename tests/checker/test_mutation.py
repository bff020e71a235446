"""Whatever a damaged certificate still gets accepted must be true of the model that it holds."""

import json
import os
import random
import zlib

import pytest

from exactmoo import CertificateError, checker
from tests.checker import fuzz
from tests.checker.forging import KINDS, forged, mutant, released, stored
from tests.checker.truth import false_claims
from tests.support import DATA

ROUNDS = int(os.environ.get("EXACTMOO_MUTATIONS", "20"))
ANSWERS = DATA / "released" / "0.1.0-answers.txt"


def sentences(module, data):
    try:
        return module.verify(data)
    except module.CertificateError:
        return None


def digest(module, original, seed):
    """A checksum of a checker's answers to a certificate and 30 mutants of it."""
    rng = random.Random(seed)
    documents = [original, *(mutant(original, rng) for _ in range(30))]
    answers = [(sentences(module, data), data) for data in documents]
    kept = [None if found is None or fuzz.excused(data) else found for found, data in answers]
    return f"{zlib.crc32(json.dumps(kept).encode()):08x}"


def test_the_answers_are_those_of_the_released_checker():
    """Each line of the file is `digest` of release 0.1.0's checker."""
    found = [digest(checker, original, seed) for seed, original in enumerate(released())]
    assert found == ANSWERS.read_text().split()


def test_no_false_claim_is_accepted():
    originals = [*map(stored, KINDS), *released(), *fuzz.fresh(range(12))]
    rng, accepted, rejected = random.Random(0), 0, 0
    for original in originals:
        checker.verify(original)
        for data in [original, *(mutant(original, rng) for _ in range(ROUNDS))]:
            try:
                checker.verify(data)
            except CertificateError:
                rejected += 1
            else:
                accepted += 1
                assert not false_claims(data), data
    assert min(accepted, rejected) > len(originals) * ROUNDS // 10


def test_a_short_fuzz_run(tmp_path):
    counts = fuzz.fuzz(list(map(stored, KINDS)), range(1000), tmp_path / "case.json")
    assert min(counts["accepted"], counts["rejected"]) > 100


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("essential", {"claims.0.claim": "nonessential"}),
        ("front", {"claims.0.points": []}),
        ("caps", {"claims.0.lower": "201/100"}),
        ("caps-ray", {"claims.0.lower": "0", "claims.0.upper": "1000"}),
        ("best", {"claims.4.objectives": ["f1", "f3"]}),
        ("smallest", {"claims.5.tolerance": "1"}),
        ("approximation", {"claims.0.rays": []}),
    ],
)
def test_the_reference_knows_a_false_claim(kind, changes):
    assert false_claims(forged(kind, changes))
