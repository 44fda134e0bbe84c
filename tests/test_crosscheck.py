WRONG = {
    "Proposition 4.5",
    "Theorem 4.1",
    "Lemma 6.1",
    "Proposition 6.5",
    "Proposition 6.6",
    "Proposition 6.7",
}
CITED = {"Proposition 5.4", "Lemma 6.2", "Lemma 6.3", "Theorem 6.1", "Theorem 6.2"}
COUNTS = {
    "Theorem": {3: 2, 4: 1, 5: 3, 6: 3},
    "Proposition": {4: 5, 5: 5, 6: 11},
    "Lemma": {6: 3},
    "Corollary": {4: 1},
    "Example": {5: 2, 6: 1},
}


def test_every_numbered_result_gets_its_verdict(pcdp):
    result = pcdp("crosscheck --limit 32 --format json")
    findings = {finding["result"]: finding for finding in result.json["results"]}
    for kind, sections in COUNTS.items():
        for name in (f"{kind} {s}.{i + 1}" for s, count in sections.items() for i in range(count)):
            verdict = (
                "wrong as printed"
                if name in WRONG
                else "cited only"
                if name in CITED
                else "confirmed"
            )
            assert findings[name]["verdict"] == verdict, findings[name]
            assert bool(findings[name]["repair"]) == (name in WRONG)
    assert "occurs 6 times" in findings["Lemma 6.1"]["evidence"]
    assert result.code == 0
