#!/bin/sh
# Remakes samples/photo.jpg, a generated photo: the sample sketch under uneven light, with grain.
# It needs ImageMagick. Run it from the top folder.
set -eu
batten=${BATTEN:-build/batten}

"$batten" smooth samples/sketch.svg -q --width 1000 --format png -o - |
    convert - -background white -flatten -colorspace Gray -blur 0x1 +level 25%,100% \
        \( -size 1000x750 gradient:gray90-gray50 \) -compose Multiply -composite \
        -seed 1 -attenuate 0.15 +noise Gaussian -strip -quality 60 \
        -set comment 'A generated picture' samples/photo.jpg
