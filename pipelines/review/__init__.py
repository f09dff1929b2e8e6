"""What a reviewer does by pointing: teaching a recipe its tables, trying that out, and saving it."""
