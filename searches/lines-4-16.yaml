# Sixteen equiangular lines in four complex dimensions.
# They meet the Welch bound, 1/√5, so the search ends as soon as it has them.
problem: { kind: grassmannian, dimension: 4, size: 16 }
