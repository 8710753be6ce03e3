"""The words for how much is done and how long is left."""

from sage_nac.runtime.completion import Completion


def test_the_time_left_follows_from_the_pace_of_this_run(clock):
    shards = Completion("shards", 10, done=4)
    assert shards() == "4 of 10 shards, 40% done, time left not known yet"
    clock.advance(20)
    shards.advance(2)
    assert shards() == "6 of 10 shards, 60% done, about 40 s left"
    clock.advance(5380)
    assert shards() == "6 of 10 shards, 60% done, about 3 h left"


def test_units_of_different_size_count_by_their_shares(clock):
    pieces = Completion("pieces", 3, done=1, share=0.5)
    clock.advance(600)
    pieces.advance(share=0.1)
    assert pieces() == "2 of 3 pieces, 60% done, about 40 min left"


def test_without_a_total_it_only_counts():
    graphs = Completion("graphs read")
    graphs.advance(7)
    assert graphs() == "7 graphs read"
