"""The tour, short lessons and talks, one picture and a sentence or two at a time."""

from sgica.features.lessons import panel as lessons
from sgica.talks import panel as talks
from sgica.ui import navigation, state

navigation.enter()
number = None if state.link().view.talk else lessons.number_in_link()
navigation.page_without_run()
lessons.contents()
if number is None:
    talks.play()
else:
    lessons.play(number, talks.WAYS_TO_TALKS)
