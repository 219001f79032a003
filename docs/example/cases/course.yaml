# yaml-language-server: $schema=../../../cases/course.schema.json
version: 1
title: The bakery
exercises: [rack, tray, oven, batch, recipe, belt]
