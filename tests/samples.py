"""Sentences for tests, written as `word/TAG` with `{ [ conjunct ] coordinator [ conjunct ] }NP`."""

import random

from coordcli.sentence import Coordination, Sentence, Span, in_order


def marked(markup, **fields):
    """Tokens between conjuncts are the coordinator, unless they are commas or start with `~`."""
    tokens, tags, done, open_ones = [], [], [], []
    for piece in markup.split():
        if piece == "{":
            open_ones.append([Coordination([]), None])
        elif piece == "[":
            open_ones[-1][1] = len(tokens)
        elif piece == "]":
            open_ones[-1][0].conjuncts.append(Span(open_ones[-1][1], len(tokens)))
            open_ones[-1][1] = None
        elif piece.startswith("}"):
            done.append(open_ones.pop()[0])
            done[-1].category = piece[1:] or None
        else:
            word, slash, tag = piece.rpartition("/")
            if not (slash and word and tag == tag.upper()):
                word, tag = piece, None
            if open_ones and open_ones[-1][1] is None and word[0] not in ",;~":
                words, start = open_ones[-1][0].coordinators, len(tokens)
                if words and words[-1].end == start:
                    start = words.pop().start
                words.append(Span(start, len(tokens) + 1))
            tokens.append(word.lstrip("~"))
            tags.append(tag)
    return Sentence.from_tokens(tokens, pos=tags if all(tags) else [], coordinations=in_order(done), **fields)


def toy_corpus(size=120, seed=0):
    """Tagged sentences from a few patterns, which any method can learn."""
    rng = random.Random(seed)
    nouns = ["cats", "dogs", "owls", "bees", "moths", "crabs", "seals", "hens"]

    def n():
        return f"{rng.choice(nouns)}/NNS"

    def v():
        return f"{rng.choice(['chased', 'watched', 'fed', 'heard'])}/VBD"

    def a():
        return f"{rng.choice(['red', 'tame', 'small', 'grey'])}/JJ"

    patterns = [
        lambda: f"We/PRP {v()} {{ [ {n()} ] and/CC [ {n()} ] }}NP ./.",
        lambda: f"They/PRP {v()} {{ [ {a()} ] or/CC [ {a()} ] }}ADJP {n()} ./.",
        lambda: f"We/PRP {v()} {{ [ {n()} ] ,/, [ {n()} ] ,/, and/CC [ {n()} ] }}NP ./.",
        lambda: f"She/PRP {{ [ {v()} the/DT {n()} ] and/CC [ {v()} the/DT {n()} ] }}VP ./.",
        lambda: f"He/PRP {{ [ {v()} {{ [ {n()} ] and/CC [ {n()} ] }}NP ] but/CC [ {v()} {n()} ] }}VP ./.",
        lambda: f"The/DT {n()} {v()} {a()} {n()} ./.",
    ]
    return [marked(patterns[i % 6](), id=str(i + 1), document=f"d{i // 12}") for i in range(size)]


def tiny_encoder(folder, layers=1):
    """Save a tiny BERT with random weights and a window of 22 pieces; returns its folder's name."""
    import torch
    import transformers

    words = sorted({token.lower() for sentence in toy_corpus() for token in sentence.tokens})
    vocabulary = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "##s", *words]
    (folder / "vocab.txt").write_text("\n".join(vocabulary))
    config = transformers.BertConfig(
        vocab_size=len(vocabulary),
        hidden_size=32,
        num_hidden_layers=layers,
        num_attention_heads=2,
        intermediate_size=64,
        max_position_embeddings=24,
    )
    torch.manual_seed(0)
    transformers.BertModel(config).save_pretrained(folder)
    transformers.AutoTokenizer.from_pretrained(folder).save_pretrained(folder)
    return str(folder)
