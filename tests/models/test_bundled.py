from concurrent.futures import ThreadPoolExecutor

import pytest

from coordcli.bundled import resolve_model
from coordcli.evaluation import evaluate
from coordcli.limits import MAX_CONNECTORS, MAX_TOKENS
from coordcli.model import exceeded_limit, load_model
from coordcli.readers import read_treebank
from coordcli.sentence import Sentence
from coordcli.text._tokenizer import tokenize
from coordcli.views.brackets import brackets

EXAMPLES = [
    "IL-4 activates {[B] and [T]} cells.",
    "We packed {[rope], [chalk], [dry socks] and [a map]}.",
    "The enzyme {[binds the receptor] and [blocks its {[import] or [export]}]}.",
    "But nothing grew.",
]
TEXTS = [example.translate(dict.fromkeys(map(ord, "{}[]"))) for example in EXAMPLES]


@pytest.fixture(scope="module", params=["fast", "accurate"])
def model(request):
    return load_model(request.param)


def parse(model, *texts, **options):
    return model.annotate([Sentence(text=text) for text in texts], **options)


def test_plain_sentences(model):
    sentences = parse(model, *TEXTS)
    assert [brackets(sentence, False) for sentence in sentences] == EXAMPLES
    assert [found.category for found in sentences[2].coordinations] == ["VP", "NP"]


def test_a_result_depends_on_no_neighbour_and_no_thread(model):
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda text: parse(model, text)[0], TEXTS * 5))
    assert alone == parse(model, *TEXTS) * 5


def test_min_confidence_keeps_the_surer(model):
    [sentence] = parse(model, "Old men and women with dogs or cats in towns and villages sang and danced.")
    least = max(found.confidence for found in sentence.coordinations)
    kept = parse(model, sentence.text, min_confidence=least)[0].coordinations
    assert kept == [found for found in sentence.coordinations if found.confidence == least]
    assert len(kept) < len(sentence.coordinations)


def test_a_sentence_longer_than_the_encoders_window_is_parsed_to_its_end(model):
    [sentence] = parse(model, "The rain fell on the town all day; " * 70 + "we fed the cats and dogs.")
    assert sentence.text_of(sentence.coordinations[-1].conjuncts[-1]) == "dogs"


def test_a_list_of_300_items_is_within_the_limits(model):
    [sentence] = parse(model, "We cloned " + ", ".join(f"ABC{k}" for k in range(299)) + " and ABC299.")
    assert len(sentence.coordinations[0].conjuncts) == 300


def test_past_a_limit_the_record_has_an_error(model):
    long, listed = parse(model, "a " * (MAX_TOKENS + 1), "a, " * MAX_CONNECTORS + "and b")
    assert "1,001 tokens" in long.error
    assert "401 coordinators and separators" in listed.error


def test_records_keep_tokens_that_the_tokenizer_would_not_make(model):
    tokens = ["We", "added", "IL", "-", "2", "and", "IL", "-", "4", "."]
    record = Sentence.from_record({"tokens": tokens, "text": "We added IL-2 and IL-4."})
    [sentence] = model.annotate([record])
    assert sentence.tokens == tokens
    assert sentence.coordinations[0].conjuncts == [(2, 5), (6, 9)]


@pytest.mark.parametrize(("name", "megabytes"), [("fast", 12), ("accurate", 35), ("ja", 10)])
def test_size_and_terms(name, megabytes):
    assert resolve_model(name).stat().st_size <= megabytes * 1e6
    assert "CC BY" in load_model(name).info["licence"]


def test_accuracy_on_raw_genia_dev(model, corpora):
    gold = list(read_treebank([corpora / "genia" / "dev"]))
    texts = [sentence.text for sentence in gold]
    predicted = parse(model, *texts)
    assert evaluate(gold, predicted).scores["whole"].f1 > {"linear": 72, "neural": 82}[model.info["method"]]
    for sentence in predicted:
        sentence.coordinations = [found for found in sentence.coordinations if found.confidence >= 0.9]
    assert evaluate(gold, predicted).scores["exact"].precision >= 90


def test_no_sentence_of_the_corpora_meets_a_limit(corpora):
    folders = [
        corpora / name / part for name in ("genia", "craft", "masc", "wac") for part in ("train", "dev")
    ]
    assert not [sentence.id for sentence in read_treebank(folders) if exceeded_limit(sentence.tokens)]
    text = corpora / "elife" / "sentences.txt"
    if text.exists():
        with text.open(encoding="utf-8") as lines:
            assert not [line for line in lines if exceeded_limit(tokenize(line)[0])]
