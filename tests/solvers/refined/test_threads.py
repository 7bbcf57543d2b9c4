import numpy as np
from threadpoolctl import ThreadpoolController

import sgica


def test_blas_has_one_thread_during_a_run_and_its_own_number_after():
    sgica.recover(np.eye(3))  # loads SciPy's BLAS
    blas, during = ThreadpoolController().select(user_api="blas"), set()

    def threads():
        return {library["num_threads"] for library in blas.info()}

    with blas.limit(limits=2):
        before = threads()
        sgica.recover(np.eye(3), on_event=lambda _: during.update(threads()))
        assert threads() == before
    assert during == {1} or not before  # some builds of BLAS offer no control
