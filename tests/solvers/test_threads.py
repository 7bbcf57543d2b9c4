import threading

import numpy as np
from threadpoolctl import ThreadpoolController

from tests.solvers.refined.planted import recover


def test_blas_has_one_thread_during_a_run_and_its_own_number_after():
    recover(np.eye(3))  # loads SciPy's BLAS
    blas, during = ThreadpoolController().select(user_api="blas"), set()

    def threads():
        return {library["num_threads"] for library in blas.info()}

    with blas.limit(limits=2):
        before = threads()
        recover(np.eye(3), on_event=lambda _: during.update(threads()))
        assert threads() == before
    assert during == {1} or not before  # some builds of BLAS offer no control


def test_runs_that_overlap_in_two_threads_leave_blas_as_they_found_it():
    recover(np.eye(3))
    blas = ThreadpoolController().select(user_api="blas")
    second_began, first_ended = threading.Event(), threading.Event()

    def outlast_the_first(_):
        second_began.set()
        first_ended.wait(10)

    def start_the_second(_):
        if not second_began.is_set():
            second.start()
            second_began.wait(10)

    second = threading.Thread(target=lambda: recover(np.eye(3), on_event=outlast_the_first))
    with blas.limit(limits=2):
        before = blas.info()
        recover(np.eye(3), on_event=start_the_second)
        first_ended.set()
        second.join()
        assert blas.info() == before
