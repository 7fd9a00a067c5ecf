"""Tesseract's line recognizer in PyTorch, so that its misreadings can be traced back to the ink."""

from collections.abc import Sequence
from functools import cache

import torch
from torch import Tensor, nn
from torch.nn.functional import conv2d, ctc_loss, linear, max_pool2d, pad

from inkwise.ocr.tesseract.languages import model_file
from inkwise.ocr.tesseract.traineddata import Layer, load_model

_POOL = 3  # pixels to a frame


class Recognizer:
    def __init__(self, lang: str) -> None:
        self.height, (first, column, *rows, last), self._codes = load_model(model_file(lang))
        self._first, self._last = (torch.from_numpy(layer.matrices[0]) for layer in (first, last))
        self._column, self._rows = _lstm(column), [(_lstm(layer), layer.is_reversed) for layer in rows]
        self._blank = len(self._last) - 1

    def frames(self, lines: Sequence[Tensor]) -> Tensor:
        """Log probabilities by frame, line and output. A line is `height` high, and 1 on ink."""
        width = max(line.shape[1] for line in lines)
        images = 1 - 2 * torch.stack([pad(line, (0, width - line.shape[1])) for line in lines])[:, None]
        kernels = self._first[:, :-1].reshape(-1, 1, 3, 3).transpose(2, 3)
        planes = torch.tanh(max_pool2d(conv2d(images, kernels, self._first[:, -1], padding=1), _POOL))
        summed = self._column(planes.permute(2, 3, 0, 1).flatten(1, 2))[0][-1]
        frames = summed.unflatten(0, (-1, len(lines)))
        # Each line is read backwards from its own end, as if it had no padding.
        ends = torch.tensor([line.shape[1] // _POOL - 1 for line in lines])
        back = (ends - torch.arange(len(frames))[:, None]) % len(frames), torch.arange(len(lines))
        for lstm, is_reversed in self._rows:
            frames = lstm(frames[back])[0][back] if is_reversed else lstm(frames)[0]
        return linear(frames, self._last[:, :-1], self._last[:, -1]).log_softmax(2)

    def coded(self, text: str) -> list[int]:
        return [code for character in text for code in self._codes.get(character, ())]

    @torch.no_grad()
    def read(self, lines: Sequence[Tensor]) -> list[list[int]]:
        likeliest = self.frames(lines).argmax(2).T
        runs = (
            row[: line.shape[1] // _POOL].unique_consecutive()
            for row, line in zip(likeliest, lines, strict=True)
        )
        return [run[run != self._blank].tolist() for run in runs]

    def misreading(self, lines: Sequence[Tensor], texts: Sequence[list[int]]) -> Tensor:
        """Return each line's CTC loss: the negative logarithm of its text's probability."""
        codes = torch.tensor([code for text in texts for code in text], dtype=torch.long)
        widths, lengths = [line.shape[1] // _POOL for line in lines], list(map(len, texts))
        return ctc_loss(self.frames(lines), codes, widths, lengths, self._blank, "none", zero_infinity=True)


recognizer = cache(Recognizer)


def _lstm(layer: Layer) -> nn.LSTM:
    cell, gate_in, forget, gate_out = map(torch.from_numpy, layer.matrices)
    weights, size = torch.cat([gate_in, forget, cell, gate_out]), len(cell)
    inputs, state, bias = weights.split([weights.shape[1] - size - 1, size, 1], 1)
    lstm = nn.LSTM(inputs.shape[1], size)
    values = inputs, state, bias[:, 0], 0 * bias[:, 0]
    lstm.load_state_dict(dict(zip(lstm.state_dict(), values, strict=True)))
    return lstm.requires_grad_(False)
